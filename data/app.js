// A click on a header of a table of results sorts it: downwards first, then upwards.
window.sortsResults ??= !document.addEventListener("click", event => {
    const header = event.target.closest(".results th");
    if (!header) return;
    const body = header.closest("table").tBodies[0];
    const sign = (header.dataset.sign = -(header.dataset.sign ?? 1));
    const cell = row => row.cells[header.cellIndex];
    const figure = row => Number(cell(row).dataset.value ?? -Infinity);
    const order = header.classList.contains("figure")
        ? (one, other) => sign * (figure(one) - figure(other))
        : (one, other) => -sign * cell(one).textContent.localeCompare(cell(other).textContent);
    body.append(...[...body.rows].sort(order));
});

// A table editor opens and closes each cell a moment after the key that asks for it. On a busy
// machine the next keys come sooner, and would be dropped or land in the cell before. So they wait
// here in order, and each is played once the editor is ready for it.
window.queuesKeys ??= (() => {
    const CLOSERS = ["Enter", "Tab", "Escape"];
    const OTHERS = ["ArrowUp", "ArrowDown", "ArrowLeft", "ArrowRight", "Backspace", "Delete"];
    const waiting = [];
    let editor, isBusy, playedAt;

    const input = () => document.querySelector("#portal .gdg-input");
    const isOpen = () => document.activeElement === input();
    const isLetter = key => [...key].length === 1;
    const frame = () => new Promise(done => requestAnimationFrame(() => setTimeout(done)));
    // Patience is counted in frames, which slow down as the editor does.
    const until = async (condition, frames = 600) => {
        for (; frames && editor.isConnected; frames--) {
            if (condition()) return true;
            await frame();
        }
        return false;
    };
    const press = ({key, keyCode, shiftKey}) => {
        const target = input() ?? editor.querySelector("[data-testid=data-grid-canvas]");
        const options = {key, keyCode, shiftKey, bubbles: true, cancelable: true};
        return !target?.dispatchEvent(new KeyboardEvent("keydown", options));
    };

    const typeInCell = ({key}) => {
        const at = input().selectionEnd + ({ArrowLeft: -1, ArrowRight: 1}[key] ?? NaN);
        if (isLetter(key)) document.execCommand("insertText", false, key);
        else if (key === "Backspace") document.execCommand("delete");
        else if (key === "Delete") document.execCommand("forwardDelete");
        else if (at >= 0) input().setSelectionRange(at, at);
    };

    const startCell = async stroke => {
        // A letter is refused until the cell has scrolled into view, and for good if none is chosen.
        if (!(await until(() => press(stroke), 20))) return void (waiting.length = 0);
        // The line for a new row opens only on Enter. It alone has no hidden copy once it is chosen.
        const isChosen = () => editor.querySelector("td[aria-selected=true]");
        await until(input, 15);
        await until(() => input() || !isChosen());
        const isNewRow = !input() && press({key: "Enter", keyCode: 13});
        await until(isOpen);
        await frame();
        if (isNewRow && isOpen()) typeInCell(stroke);
    };

    const play = async stroke => {
        const wasOpen = isOpen();
        playedAt = performance.now();
        if (wasOpen && !CLOSERS.includes(stroke.key)) return typeInCell(stroke);
        // Every key in a cell sets a timer, and one still set at Enter closes the cell unsaved.
        if (wasOpen) await new Promise(done => setTimeout(done));
        if (isLetter(stroke.key) && stroke.key !== " ") await startCell(stroke);
        else if (!press(stroke)) return;
        else if (wasOpen) await until(() => !input());
        else if (["Enter", " "].includes(stroke.key)) await until(isOpen, 120);
        await frame();
    };

    const drain = async () => {
        isBusy = true;
        try {
            while (waiting.length && editor.isConnected) await play(waiting.shift());
        } finally {
            waiting.length = 0;
            isBusy = false;
        }
    };

    const hold = event => {
        event.preventDefault();
        event.stopImmediatePropagation();
    };

    const onKey = event => {
        const {key = "", target} = event;
        const isShortcut = (event.ctrlKey || event.metaKey) && !event.getModifierState("AltGraph");
        if (!event.isTrusted) return;
        if (isBusy && isOpen()) event.stopImmediatePropagation(); // Shift would set a timer too.
        if (event.isComposing || isShortcut) return;
        if (!isLetter(key) && ![...CLOSERS, ...OTHERS].includes(key)) return;
        if (!isBusy) {
            // Only a key that opens or closes a cell starts a queue.
            const opens = editor?.contains(target.closest("canvas")) && (key === "Enter" || /^\S$/u.test(key));
            const closes = isOpen() && (key === "Tab" || (key === "Enter" && !event.shiftKey));
            if (!editor?.isConnected || !(opens || closes)) return;
        }
        hold(event);
        waiting.push(event);
        if (!isBusy) drain();
    };

    addEventListener("keydown", onKey, true);
    addEventListener("focusin", ({target}) => {
        if (!isBusy && target.closest("canvas")) editor = target.closest("[class*=st-key-editor-]");
    });
    // The editor gives the focus to a hidden copy of the chosen cell, up to a second late, and
    // then chooses that cell again: one that the typist has already left.
    const hideLateFocus = event => {
        const cell = event.type === "focusin" ? event.target : event.relatedTarget;
        const isTyping = isBusy || performance.now() - playedAt < 1000;
        if (isTyping && cell?.matches("canvas td")) event.stopImmediatePropagation();
    };
    addEventListener("focusin", hideLateFocus, true);
    addEventListener("focusout", hideLateFocus, true);
    // A click would send the keys that still wait to another cell.
    for (const type of ["pointerdown", "mousedown", "click"]) {
        addEventListener(type, event => waiting.length && hold(event), true);
    }
    return true;
})();

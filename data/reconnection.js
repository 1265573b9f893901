// Once a lost connection is back, take no input until the server knows this page's widgets.
// The hidden buttons come from forestall/ui/components/reconnection.py.
window.redrawsOnReconnection ??= (() => {
    const PROBE_MS = 1000;
    const app = document.querySelector("[data-testid=stApp]");
    const isConnected = () => app.dataset.testConnectionState === "CONNECTED";
    const until = async condition => {
        while (isConnected() && !condition()) await new Promise(done => setTimeout(done, 30));
    };

    // Press a hidden button, and say whether the server answered it in time.
    const isAnswered = async (name, patience = Infinity) => {
        const button = () => document.querySelector(`.st-key-reconnection-${name} button`);
        await until(() => !button()?.disabled);
        const before = button()?.textContent, deadline = performance.now() + patience;
        const hasChanged = () => button()?.textContent !== before;
        button()?.click();
        await until(() => !button() || hasChanged() || performance.now() > deadline);
        return hasChanged();
    };

    new MutationObserver(async () => {
        if (!isConnected()) return;
        app.inert = app.ariaDisabled = true;
        // A redraw closes any dialog, so a session that has survived is spared it.
        if (!(await isAnswered("probe", PROBE_MS))) await isAnswered("redraw");
        await until(() => app.dataset.testScriptState === "notRunning");
        app.inert = app.ariaDisabled = null;
    }).observe(app, {attributeFilter: ["data-test-connection-state"]});
    return true;
})();

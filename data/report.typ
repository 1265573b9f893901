// The layout of the PDF report. Every string comes from the JSON input and is shown as it is.
#let report = json(bytes(sys.inputs.report))
#let navy = rgb("#1F3A5F")
#let grey = luma(95)

#set document(title: report.title)
#set page(paper: "a4", margin: (x: 20mm, y: 18mm), footer: context {
  set text(7.5pt, fill: grey)
  grid(columns: (1fr, auto), gutter: 8pt, report.provenance, counter(page).display("1 / 1", both: true))
})
#set text(10.5pt, font: "Libertinus Serif", lang: report.language)
#show heading: set text(fill: navy)
#show heading.where(level: 1): set block(above: 1.5em, below: 0.8em)
#show heading.where(level: 2): set text(10.5pt)

#let warning(body) = block(width: 100%, fill: rgb("#FFF6E0"), inset: 9pt, radius: 3pt, text(9pt, body))

#let result(source) = {
  // A short table stays whole, and a long one keeps its first rows with its heading.
  show table: set block(breakable: source.breakable)
  heading(level: 2, source.title)
  set text(8.5pt)
  if source.note != "" { block(sticky: true, below: 0.7em, text(fill: grey, source.note)) }
  set text(8.5pt * source.scale)
  table(
    columns: source.widths.map(width => width * 1fr),
    align: source.figures.map(figure => if figure { right } else { left }),
    stroke: (x, y) => (bottom: if y == 0 { 0.7pt + navy } else { 0.3pt + luma(215) }),
    inset: (x: 4pt, y: 2.8pt),
    table.header(..source.header.map(label => strong(label))),
    ..source.rows.map(row => row.cells.map(cell => table.cell(breakable: row.breakable, cell))).flatten(),
  )
}

#block(text(20pt, weight: "bold", fill: navy, report.title))
#block(above: 0.9em, text(fill: grey, report.subtitle))

#if report.warnings.len() > 0 { warning(list(..report.warnings)) }

#block(width: 100%, fill: rgb("#EEF4FA"), inset: 11pt, radius: 3pt, {
  text(13pt, weight: "bold", report.recommendation.first())
  block(above: 0.8em, text(weight: "bold", fill: if report.is_unsafe { rgb("#B3261E") } else { black }, report.safety.first()))
  if report.safety.len() > 1 { block(above: 0.6em, text(9.5pt, list(..report.safety.slice(1)))) }
  for sentence in report.recommendation.slice(1) { block(above: 0.8em, sentence) }
})

#grid(
  columns: report.figures.map(_ => 1fr),
  gutter: 7pt,
  ..report.figures.map(((label, value)) => block(
    width: 100%, stroke: 0.5pt + luma(200), inset: 7pt, radius: 3pt,
    text(8.5pt, fill: grey, label) + linebreak() + text(12.5pt, weight: "bold", value),
  )),
)

#if report.purchases != none { result(report.purchases) }
#for (title, sentences) in report.grounds { par(strong(title) + " " + sentences) }

#pagebreak()
#set text(9.5pt)
#for section in report.sections {
  heading(level: 1, section.title)
  for sentence in section.texts { par(sentence) }
  for chart in section.charts {
    if "file" in chart { image(chart.file, width: 100%, fit: "contain") } else { warning(chart.omission) }
  }
  for source in section.tables { result(source) }
}

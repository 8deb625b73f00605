// The crew's drawings. A map's size comes from app/reports/drawings.py, and is never changed here: it is to scale.
#import "parts.typ": *
#show: styled
#let edge = 0.5pt + ink
#let drawn(svg, ..size) = image(bytes(svg), format: "svg", ..size)
#let map(it, alt) = drawn(it.svg, width: it.size.at(0) * 1mm, height: it.size.at(1) * 1mm, alt: alt)
#let tiny(body) = text(size: 5.6pt, fill: muted, body)
#let fact(name) = data.facts.find(((label, _)) => label == name).at(1)
#let has(name) = data.facts.any(((label, _)) => label == name)
#let others = data.facts.filter(((label, _)) => label not in (words.author, words.revision, words.date))
#let author = ((data.author,) + data.credentials).filter(each => each != "").join(" · ")
#let sheet = context words.of.replace("{number}", str(here().page())).replace("{count}", str(counter(page).final().first()))
#let marked(body) = text(fill: tones.bad.at(0), weight: "bold", upper(body))
#let titled(farm) = (data.title, farm.name).filter(each => each != "").dedup().join(" · ")

// Long texts shrink, and never push a map off its page.
#let fitted(width, height, body) = context {
  let size = (1, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4).find(it => measure(block(width: width / it, body)).height * it <= height + 0.1pt)
  let size = if size == none { 0.3 } else { size }
  block(width: width, height: height, clip: size == 0.3, place(top + left, scale(
    size * 100%, origin: top + left, block(width: width / size, height: height / size, body),
  )))
}
#let field(label, value) = stack(spacing: 1.1mm, tiny(label), value)
#let entry(it) = grid(columns: (7mm, auto), column-gutter: 1.5mm, align: horizon, drawn(it.svg, width: 7mm), it.name)

#let title-block(farm) = {
  set text(size: 7.4pt)
  let whole = grid.cell.with(colspan: 6)
  let logo = if data.logo.len() > 0 { image(bytes(data.logo), format: "png", alt: data.firm, width: 24mm, height: 10mm, fit: "contain") }
  grid(
    columns: (1fr,) * 6, stroke: (x, _) => (top: edge, left: if x > 0 { edge }), inset: 1.6mm,
    ..if farm.mark != "" { (whole(fill: tones.bad.at(1), marked(farm.mark)),) },
    ..if data.firm != "" or logo != none {
      (whole(grid(columns: (auto, 1fr), column-gutter: if logo == none { 0mm } else { 3mm }, align: horizon, logo, {
        strong(data.firm)
        if data.contact != "" { linebreak(); tiny(data.contact) }
      })),)
    },
    whole(field(words.plan, text(size: 10.5pt, weight: "bold", titled(farm)))),
    ..others.map(each => grid.cell(colspan: calc.div-euclid(6, others.len()), field(..each))),
    grid.cell(colspan: 4, field(words.author, author)), grid.cell(colspan: 2, field(words.signature, none)),
    grid.cell(colspan: 3, field(words.scale, strong(farm.plan.scale))), grid.cell(colspan: 3, field(words.system, text(size: 6.4pt, farm.system))),
    grid.cell(colspan: 3, field(words.date, fact(words.date))),
    field(words.revision, if has(words.revision) { fact(words.revision) }), grid.cell(colspan: 2, field(words.sheet, strong(sheet))),
  )
}

#let compact(it, size: 6.2pt) = table(
  columns: range(it.columns).map(at => if at in it.wide { 1fr } else if at == 0 and it.rows.any(row => row.len() > 1 and row.first().text.len() > 12) { 16mm } else { auto }), stroke: (_, y) => (bottom: rule),
  align: (x, _) => if x <= it.wide.first() { left } else { right },
  inset: (x, _) => (left: if x == 0 { 0pt } else { 1.8mm }, right: 0pt, y: 0.9mm),
  table.header(..it.head.first().map(each => tiny(each.text))),
  ..it.rows.flatten().map(each => table.cell(colspan: each.span, text(size: size, weight: if each.bold { "bold" } else { "regular" }, each.text))),
)

#let plan(farm, schedule-at) = {
  let it = farm.plan
  let ((width, height), (across, down)) = (it.frame.map(each => each * 1mm), it.size.map(each => each * 1mm))
  let legend = {
    caption(words.legend)
    grid(columns: (1fr, 1fr), column-gutter: 2mm, row-gutter: 0.5mm, ..it.legend.map(entry))
  }
  let sizes = if it.sizes.len() > 0 {
    caption(words.sizes)
    grid(columns: (7mm, 1fr, auto), column-gutter: 1.5mm, row-gutter: 1.5mm, align: (horizon, horizon, right + horizon),
      ..it.sizes.map(each => (line(length: 7mm, stroke: 0.9mm + rgb(each.colour)), each.name, each.length)).flatten())
    par(small(words.weights))
  }
  let notes = { if farm.mark != "" { par(farm.verdict) }; par(small((..it.notes, words.engine + ".").join(" "))) }
  let listed = farm.schedule.tables.map(each => { caption(farm.schedule.title); compact(each); par(small(farm.schedule.notes.join())) }).join()
  let elsewhere = if listed != none { par(context [#words.elsewhere #locate(schedule-at).page().]) }
  let part(width, height, body) = pad(2.5mm, fitted(width - 5mm, height - 5mm, body))
  let boxed(width, most) = {
    let tall = calc.min(measure(block(width: width, title-block(farm))).height, most)
    (tall, fitted(width, tall, title-block(farm)))
  }
  set text(size: 7pt)
  let body = context if across < width {
    let side = width - across
    let (tall, title) = boxed(side, height / 2)
    let column(last) = (legend, sizes, last, notes).filter(each => each != none).map(block.with(below: 4mm, width: 100%)).join()
    let has-room = measure(block(width: side - 5mm, column(listed))).height * 0.9 < height - tall - 5mm
    grid(columns: (across, side), stroke: (x, _) => if x == 1 { (left: edge) }, map(it, words.plan),
      stack(part(side, height - tall, column(if has-room { listed } else { elsewhere })), title))
  } else {
    let (band, side) = (height - down, (width - 80mm) / 2)
    grid(columns: (side, side, 80mm), rows: (down, band), stroke: (x, y) => if y == 1 { (top: edge, left: if x > 0 { edge }) },
      grid.cell(colspan: 3, map(it, words.plan)),
      part(side, band, legend), part(side, band, { sizes; elsewhere; notes }), align(bottom, boxed(80mm, band).last()))
  }
  page(width: it.sides.at(0) * 1mm, height: it.sides.at(1) * 1mm, margin: 0mm, footer: none, {
    place(hide(heading(titled(farm) + " · " + words.plan)))
    place(center + horizon, scale(it.zoom * 100%, reflow: true, block(width: width, height: height, stroke: 1pt + ink, body)))
  })
}

#let strip(farm) = layout(space => fitted(space.width, 12mm, {
  set text(size: 6.6pt)
  grid(
    columns: (1fr, 1.1fr, auto, auto, auto), stroke: edge, inset: 1.3mm,
    field(others.map(array.last).join(" · "), { strong(titled(farm)); if farm.mark != "" { linebreak(); marked(farm.mark) } }),
    field(if data.firm == "" { words.author } else { data.firm }, author),
    field(words.date, fact(words.date)), field(words.revision, if has(words.revision) { fact(words.revision) }), field(words.sheet, strong(sheet)),
  )
}))

#let cuts(it) = {
  set text(size: 6.4pt)
  let (head, rows) = (it.cuts.head, it.cuts.rows)
  let list(rows) = grid(
    columns: it.letters.map(each => (each + 1.4) * 1fr), rows: it.line * 1mm, align: right + horizon, inset: (x: 0.9mm),
    fill: (_, y) => if calc.odd(y) { rgb("#f1f4f6") }, stroke: (_, y) => if y == 0 { (bottom: rule) },
    ..head.map(tiny), ..rows.map(((name, at, ..lengths)) => (strong(name), text(fill: muted, at), ..lengths)).flatten().map(box),
  )
  block(above: 2.5mm, below: 1.2mm, sticky: true, text(size: 8.2pt, strong(it.cuts.title)))
  block(above: 0mm, below: 1.2mm, sticky: true, tiny(it.cuts.notes.join(" ")))
  for some in rows.chunks(it.across * 68) {
    block(above: 0mm, breakable: false, grid(columns: (calc.min(60, (it.size.at(0) + 2) / it.across - 2) * 1mm,) * it.across, column-gutter: 2mm, ..some.chunks(calc.ceil(some.len() / it.across)).map(list)))
  }
}

#let block-sheet(it, farm) = {
  pagebreak(weak: true)
  let width = it.size.at(0) * 1mm
  block(below: 0mm, fitted(width, 7mm, grid(
    columns: (1fr, auto), align: (left + bottom, right + bottom), column-gutter: 3mm,
    heading(level: 1, it.title), { if it.warning != "" { marked(it.warning); h(3mm) }; [#words.scale #strong(it.scale) #h(2mm) #small(farm.system)] },
  )))
  block(spacing: 0mm, map(it, it.title))
  block(spacing: 0mm, fitted(width, 6mm, text(size: 6.4pt, align(center, it.legend.map(each => box(entry(each))).join(h(2.5mm, weak: true))))))
  block(spacing: 0mm, fitted(width, it.facts_height * 1mm, grid(
    columns: (1.25fr, 1fr, 38mm), column-gutter: 4mm,
    table(
      columns: (auto, 1fr), stroke: (_, y) => (bottom: rule), inset: (left: 0pt, right: 2mm, y: 1.1mm),
      ..it.facts.map(((label, value)) => (small(label), text(size: 7.4pt, value))).flatten(),
    ),
    { caption(it.manifold.title); it.manifold.tables.map(compact.with(size: 7pt)).join() },
    { caption(words.key); block(stroke: rule, drawn(it.key, width: 38mm, alt: words.key)) },
  )))
  if not it.fits { pagebreak(); heading(level: 1, outlined: false, it.title) }
  cuts(it)
}

#let form(it) = {
  let (head, rows, wide, ..) = it.tables.first()
  block(above: 5mm, below: 1.6mm, sticky: true, strong(it.title))
  block(above: 0mm, below: 1.6mm, sticky: true, small(it.notes.join(" ")))
  table(
    columns: range(head.first().len()).map(at => if at in wide { 2fr } else if at in it.measured { 1fr } else if at == 1 or at == 0 and wide.len() > 0 { 14mm } else { 18mm }),
    stroke: (_, y) => (bottom: rule), inset: (x, _) => (left: if x == 0 { 0pt } else { 2mm }, right: 0pt, y: 1mm),
    table.header(..head.first().map(cell.with(head: true, tight: true))),
    ..rows.map(row => row.enumerate().map(((at, each)) => if at in it.measured {
      table.cell(breakable: false, align: right, stack(spacing: 1mm, each.text, rect(width: 100%, height: 5mm, stroke: 0.4pt + muted)))
    } else { cell(each) })).flatten(),
  )
}

#for (number, farm) in data.farms.enumerate() {
  let schedule-at = label("schedule-" + str(number))
  plan(farm, schedule-at)
  set page(margin: (x: 17mm, top: 12mm, bottom: 24mm), footer: strip(farm), footer-descent: 3mm)
  for it in farm.blocks { block-sheet(it, farm) }
  pagebreak(weak: true)
  if farm.readings.len() > 0 {
    heading(level: 1, words.commissioning)
    if farm.verdict != "" { callout(if farm.mark == "" { "warn" } else { "bad" }, farm.verdict) }
    caption(words.steps)
    enum(..farm.steps)
    farm.readings.map(form).join()
    block(above: 10mm, breakable: false, grid(
      columns: (3fr, 1fr), column-gutter: 12mm, stroke: (top: edge), inset: (top: 1.4mm), small(words.measured_by), small(words.date),
    ))
  }
  for each in farm.schedule.tables {
    [#heading(level: 2, farm.schedule.title) #schedule-at]
    block(below: 1.6mm, sticky: true, small(farm.schedule.notes.join()))
    for rows in each.rows.chunks(40) {
      block(above: 2mm, breakable: false, grid(columns: (1fr, 1fr), column-gutter: 6mm, ..rows.chunks(calc.ceil(rows.len() / 2)).map(some => compact(each + (rows: some), size: 7pt))))
    }
  }
  if number + 1 == data.farms.len() {
    if data.bill != none and data.bill.tables.len() > 0 {
      heading(level: 2, data.bill.title)
      data.bill.tables.map(grid-of).join()
      for note in data.bill.notes { par(small(note)) }
    }
    if data.boxes != "" { par(small(data.boxes)) }
  }
}

// Draws the lists of an explanation. Only a page of each list is in the document at any time, so
// the length of a proof does not matter. Every text goes in as a text node, and never as markup.

/**
 * @typedef {{place: string, text: string, reading: string | null}} Citation
 * @typedef {{statement: number} | {line: number}} Premise
 * @typedef {{kind: string, depth: number, label: string, text: string, rule: string,
 *   premises: Premise[]}} Line
 * @typedef {{names: string[], copies: string, props: string[], successors: [string, number][],
 *   remark: string | null}} State
 * @typedef {Node | string} Content
 */

const PAGE = 200;
const DEEPEST = 24;

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * @type {{claims: Citation[], statements: Citation[], lines: Line[], states: State[],
 *   abbreviations: [string, string][]}}
 */
const data = JSON.parse(byId("data").textContent ?? "");

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {Content[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function make(tag, properties = {}, children = []) {
  const element = Object.assign(document.createElement(tag), properties);
  children.forEach((child) => element.append(child));
  return element;
}

/** @type {(anchor: string, text: string) => Content} */
const link = (anchor, text) => make("a", { href: `#${anchor}` }, [text]);

/** @type {(items: Content[][]) => Content[]} */
const commas = (items) => items.flatMap((item, at) => (at ? [", ", ...item] : item));

/** @type {(cells: Content[][], className?: string) => HTMLElement} */
const row = (cells, className = "") =>
  make("tr", { className }, cells.map((cell) => make("td", {}, cell)));

/**
 * A text in which each abbreviation leads to its meaning.
 * @param {string} text
 */
function formula(text) {
  const parts = text.split(/((?<=^|[\s(~>\]])#\d+)/).map((part, at) => {
    const number = at % 2 ? Number(part.slice(1)) - 1 : -1;
    return number in data.abbreviations ? link(`abbreviation-${number}`, part) : part;
  });
  return make("span", { className: "formula" }, parts);
}

/** A table that shows a page of its items. An item's anchor is the list's name and its number. */
class List {
  /**
   * @param {string} name
   * @param {string[]} headings
   * @param {string[]} texts what a search looks at, for each item
   * @param {(item: number) => HTMLElement} drawItem
   */
  constructor(name, headings, texts, drawItem) {
    this.name = name;
    this.texts = texts;
    this.drawItem = drawItem;
    this.visible = texts.map((_, item) => item);
    this.start = 0;
    this.current = 0;
    this.body = make("tbody", { onkeydown: (event) => this.press(event) });
    this.body.addEventListener("focusin", (event) => this.follow(event));
    this.status = make("span", { role: "status" });
    this.earlier = make("button", { onclick: () => this.turn(-PAGE) }, ["Earlier"]);
    this.later = make("button", { onclick: () => this.turn(PAGE) }, ["Later"]);
    const search = make("input", { type: "search", placeholder: "Find next", ariaLabel: "Find next" });
    search.onkeydown = (event) => {
      if (event.key === "Enter") this.find(search.value);
    };
    this.tools = make("nav", {}, texts.length > PAGE ? [this.earlier, this.later, search, this.status] : []);
    const head = make("thead", {}, [make("tr", {}, headings.map((text) => make("th", {}, [text])))]);
    byId(name).append(this.tools, make("table", {}, [head, this.body]));
    byId(name).hidden = texts.length === 0;
  }

  draw() {
    const page = this.visible.slice(this.start, this.start + PAGE);
    const stop = page.includes(this.current) ? this.current : page[0];
    this.body.replaceChildren(...page.map((item) => {
      const drawn = this.drawItem(item);
      drawn.dataset.item = String(item);
      setStop(drawn, item === stop);
      return drawn;
    }));
    this.status.textContent = `${this.start + 1}–${this.start + page.length} of ${this.visible.length}`;
    this.earlier.disabled = this.start === 0;
    this.later.disabled = this.start + PAGE >= this.visible.length;
  }

  /**
   * Turns to an item, and gives it the focus.
   * @param {number} item
   */
  show(item) {
    const position = this.visible.indexOf(item);
    if (position < 0) return;
    if (position < this.start || position >= this.start + PAGE) {
      this.start = position - (position % PAGE);
      this.draw();
    }
    /** @type {HTMLElement} */ (this.body.children[position - this.start]).focus();
  }

  /** @param {number} distance */
  turn(distance) {
    this.show(this.visible[this.start + distance]);
  }

  /** @param {string} text */
  find(text) {
    const fits = (/** @type {string} */ it) => it.toLowerCase().includes(text.toLowerCase());
    const next = this.texts.findIndex((it, item) => item > this.current && fits(it));
    const found = next >= 0 ? next : this.texts.findIndex(fits);
    if (found >= 0) this.show(found);
    else this.status.textContent = "not found";
  }

  /**
   * The row with the focus becomes the list's one stop for Tab, and the place to return to.
   * @param {FocusEvent} event
   */
  follow(event) {
    const focused = /** @type {HTMLElement} */ (/** @type {Element} */ (event.target).closest("tr"));
    this.body.querySelectorAll("tr[tabindex='0']").forEach((other) => setStop(other, false));
    setStop(focused, true);
    this.current = Number(focused.dataset.item);
    place = `#${this.name}-${this.current}`;
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const [position, last] = [this.visible.indexOf(this.current), this.visible.length - 1];
    const moves = { ArrowUp: -1, ArrowDown: 1, PageUp: -20, PageDown: 20, Home: -last, End: last };
    const move = new Map(Object.entries(moves)).get(event.key);
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (move !== undefined) this.show(this.visible[Math.max(0, Math.min(last, position + move))]);
    else if (event.key === "Backspace") history.back();
    else if (event.key === "Enter" && event.target instanceof HTMLTableRowElement) {
      event.target.querySelector("a")?.click();
    } else if (!this.pressOther(event.key)) return;
    event.preventDefault();
  }

  /** @type {(key: string) => boolean} */
  pressOther() {
    return false;
  }
}

/** @type {(row: Element, isStop: boolean) => void} */
function setStop(row, isStop) {
  [row, ...row.querySelectorAll("a")].forEach((it) => it.setAttribute("tabindex", isStop ? "0" : "-1"));
}

/** The proof, whose lemmas and cases fold. */
class Proof extends List {
  /** @param {Line[]} lines */
  constructor(lines) {
    super("line", ["", "Step", "By"], lines.map((line) => line.text), (item) => this.drawLine(item));
    this.lines = lines;
    /** @type {number[]} */
    const path = [];
    /** The lemma or case that holds each line, or -1. */
    this.parents = lines.map((line, item) => {
      path.length = line.depth;
      return path.push(item) > 1 ? path[line.depth - 1] : -1;
    });
    /** @type {Set<number>} */
    this.folded = new Set();
    this.tools.prepend(
      make("button", { onclick: () => this.foldAll(true) }, ["Fold all"]),
      make("button", { onclick: () => this.foldAll(false) }, ["Unfold all"]),
    );
    const lemmas = lines.flatMap((line, item) => (line.depth === 0 ? [item] : []));
    this.fold(lemmas.slice(0, -1), true);
  }

  /** @param {number} item */
  holdsLines(item) {
    return this.parents[item + 1] === item;
  }

  /** @param {number} item */
  drawLine(item) {
    const { kind, depth, label, text, rule, premises } = this.lines[item];
    const isFolded = this.folded.has(item);
    const toggle = make("button", { tabIndex: -1, ariaLabel: "Fold", ariaExpanded: String(!isFolded) });
    toggle.append(isFolded ? "▸" : "▾");
    toggle.onclick = () => this.toggle(item);
    const step = make("div", {}, this.holdsLines(item) ? [toggle, formula(text)] : [formula(text)]);
    step.style.marginLeft = `${1.2 * Math.min(depth + Number(!this.holdsLines(item)), DEEPEST)}rem`;
    const links = premises.map((premise) => [
      "line" in premise
        ? link(`line-${premise.line}`, this.lines[premise.line].label)
        : link(`statement-${premise.statement}`, `S${premise.statement + 1}`),
    ]);
    return row([[label], [step], [`${rule} `, ...commas(links)]], kind);
  }

  /**
   * @param {number[]} items
   * @param {boolean} folded
   */
  fold(items, folded) {
    items.filter((item) => this.holdsLines(item)).forEach((item) => this.folded[folded ? "add" : "delete"](item));
    let hiddenBelow = Infinity;
    this.visible = this.lines.flatMap((line, item) => {
      if (line.depth > hiddenBelow) return [];
      hiddenBelow = this.folded.has(item) ? line.depth : Infinity;
      return [item];
    });
    if (this.start >= this.visible.length) this.start = 0;
    this.draw();
  }

  /** @param {boolean} folded */
  foldAll(folded) {
    this.fold([...this.lines.keys()], folded);
  }

  /** @param {number} item */
  toggle(item) {
    this.fold([item], !this.folded.has(item));
    this.show(item);
  }

  /** @param {number} item */
  show(item) {
    const hiding = [];
    for (let above = this.parents[item]; above >= 0; above = this.parents[above]) {
      if (this.folded.has(above)) hiding.push(above);
    }
    if (hiding.length) this.fold(hiding, false);
    super.show(item);
  }

  /** @param {string} key */
  pressOther(key) {
    const isOpen = this.holdsLines(this.current) && !this.folded.has(this.current);
    if (key === "ArrowLeft" && !isOpen) this.show(this.parents[this.current]);
    else if (key === (isOpen ? "ArrowLeft" : "ArrowRight")) this.toggle(this.current);
    return key === "ArrowLeft" || key === "ArrowRight";
  }
}

/** @type {(name: string, items: Citation[], letter: string) => List} */
function citations(name, items, letter) {
  return new List(name, [], items.map((it) => `${it.reading ?? ""} ${it.text}`), (item) => {
    const { place, text, reading } = items[item];
    const own = make("div", { className: reading ? "formula faint" : "formula" }, [text]);
    const origin = make("span", { className: "faint" }, [place]);
    return row([[letter && `${letter}${item + 1}`], reading ? [formula(reading), own] : [own], [origin]]);
  });
}

/** @param {State[]} states */
function model(states) {
  /** @type {[string, number][][]} */
  const predecessors = states.map(() => []);
  states.forEach((state, from) => state.successors.forEach(([role, to]) => predecessors[to].push([role, from])));
  /** @param {[string, number][]} all */
  const edges = (all) => {
    const shown = all.slice(0, PAGE);
    const lines = [...new Set(shown.map(([role]) => role))].map((role) => {
      const ends = shown.filter((edge) => edge[0] === role);
      const links = ends.map(([, end]) => [link(`state-${end}`, states[end].names[0] ?? `s${end}`)]);
      return make("div", {}, [role && `${role}: `, ...commas(links)]);
    });
    return all.length > PAGE ? [...lines, `and ${all.length - PAGE} more`] : lines;
  };
  const headings = ["State", "Names", "What holds there", "Successors", "Predecessors"];
  const texts = states.map((state, item) => [`s${item}`, ...state.names, ...state.props].join(" "));
  return new List("state", headings, texts, (item) => {
    const { names, copies, props, successors, remark } = states[item];
    const holds = [formula(props.join(", ")), make("div", { className: "remark" }, [remark ?? ""])];
    const label = copies === "1" ? `s${item}` : `s${item} ×${copies}`;
    return row([[label], [formula(names.join(", "))], holds, edges(successors), edges(predecessors[item])]);
  });
}

/** The anchor of the row that last had the focus. */
let place = "";

const lists = [
  citations("claim", data.claims, ""),
  citations("statement", data.statements, "S"),
  new Proof(data.lines),
  model(data.states),
  new List("abbreviation", [], data.abbreviations.map((it) => it.join(" ")), (item) =>
    row([[data.abbreviations[item][0]], [formula(data.abbreviations[item][1])]]),
  ),
];

function showAnchor() {
  const [name, item] = location.hash.slice(1).split("-");
  lists.find((list) => list.name === name)?.show(Number(item));
}

/** @param {string} anchor */
function go(anchor) {
  if (place) history.replaceState(null, "", place);
  history.pushState(null, "", anchor);
  showAnchor();
}

document.addEventListener("click", (event) => {
  const target = /** @type {Element} */ (event.target).closest("a, [data-anchor]");
  if (!target) return;
  event.preventDefault();
  go(target.getAttribute("href") ?? `#${target.getAttribute("data-anchor")}`);
});
window.addEventListener("popstate", showAnchor);
lists.forEach((list) => list.draw());
byId("picture").toggleAttribute("open", data.states.length > 0);
showAnchor();

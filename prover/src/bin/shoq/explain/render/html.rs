//! An explanation as one page that needs no other file. Its script draws the lists from JSON.

use crate::explain::document::Explanation;
use shoq_check::command::terminal::markup;

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");

pub fn page(explanation: &Explanation, picture: &str) -> String {
    // Only strings hold a `<`, and no text can end the element without one.
    let data = serde_json::to_string(explanation).expect("an explanation has no map in it");
    let data = data.replace('<', "\\u003c");
    let (problem, verdict) = (markup(&explanation.problem), markup(&explanation.verdict));
    let (summary, claims) = (markup(&explanation.summary.join(" ")), explanation.claims_title());
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>{problem}: {verdict}</title>
<style>
{STYLE}</style>
</head>
<body>
<header>
<h1>{problem}: <strong>{verdict}</strong></h1>
<p>{summary} The certificate is verified.</p>
<noscript><p>The lists on this page need JavaScript.</p></noscript>
</header>
<main>
<section id="claim" hidden><h2>{claims}</h2></section>
<section id="statement" hidden><h2>Statements used</h2></section>
<section id="line" hidden><h2>Proof</h2></section>
<details id="picture"><summary>Picture</summary><div>
{picture}</div></details>
<section id="state" hidden><h2>Model</h2></section>
<section id="abbreviation" hidden><h2>Abbreviations</h2></section>
</main>
<footer><kbd>↑</kbd> <kbd>↓</kbd> move · <kbd>←</kbd> <kbd>→</kbd> fold and unfold ·
<kbd>Tab</kbd> and <kbd>Enter</kbd> follow a link · <kbd>Backspace</kbd> returns</footer>
<script type="application/json" id="data">{data}</script>
<script type="module">
{SCRIPT}</script>
</body>
</html>
"#
    )
}

//! A graph in Graphviz's language.

use super::graph::{Edge, Graph, Look};

/// Text for a quoted string. Graphviz reads entities in it, too.
fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

pub fn graph(graph: &Graph) -> String {
    let mut text = format!("digraph \"{}\" {{\n", escaped(&graph.title));
    text += "  node [shape=box, fontname=Helvetica, fontsize=12];\n";
    text += "  edge [fontname=Helvetica, fontsize=11];\n";
    for (number, node) in graph.nodes.iter().enumerate() {
        let (end, style) = match node.look {
            Look::Steps => ("\\l", ""),
            Look::Statement => ("\\l", ", style=filled, fillcolor=gray94"),
            Look::State => ("\\n", ", style=rounded"),
            Look::States => ("\\n", ", style=rounded, peripheries=2"),
        };
        let lines = std::iter::once(&node.heading).chain(&node.lines).chain(&node.remark);
        let label: String = lines.filter(|it| !it.is_empty()).map(|it| escaped(it) + end).collect();
        let mark = if node.remark.is_some() { ", penwidth=2.5" } else { "" };
        text += &format!("  n{number} [label=\"{label}\"{style}{mark}];\n");
    }
    for Edge { from, to, label } in &graph.edges {
        let label = if label.is_empty() {
            String::new()
        } else {
            format!(" [label=\" {}\"]", escaped(label))
        };
        text += &format!("  n{from} -> n{to}{label};\n");
    }
    text + "}\n"
}

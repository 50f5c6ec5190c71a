//! The formats of an explanation.

mod dot;
mod graph;
mod html;
mod layout;
mod svg;
mod text;

use super::document::Explanation;
use graph::Graph;
use shoq_check::command::Failure;
use std::path::Path;

/// The most nodes of a picture that we lay out. More are of no use to the eye.
const DRAWN_NODES: usize = 60;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Text,
    Dot,
    Svg,
    Html,
}

impl Format {
    pub fn of(output: Option<&Path>) -> Result<Self, Failure> {
        let ending = output.and_then(Path::extension).unwrap_or_default();
        match ending.to_string_lossy().to_lowercase().as_str() {
            "" | "txt" => Ok(Self::Text),
            "dot" | "gv" => Ok(Self::Dot),
            "svg" => Ok(Self::Svg),
            "html" | "htm" => Ok(Self::Html),
            other => Err(Failure::Refused(format!(
                "cannot write an explanation as .{other}; choose .txt, .dot, .svg or .html"
            ))),
        }
    }

    pub fn render(self, explanation: &Explanation) -> String {
        let picture = || svg::picture(&Graph::of(explanation, DRAWN_NODES));
        match self {
            Self::Text => text::page(explanation),
            Self::Dot => dot::graph(&Graph::of(explanation, usize::MAX)),
            Self::Svg => picture(),
            Self::Html => html::page(explanation, &picture()),
        }
    }
}

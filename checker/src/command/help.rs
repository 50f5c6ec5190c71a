//! Shell completions and manual pages, made from a command's own definition.

use super::terminal;
use clap::{Command, ValueEnum};
use clap_complete::Shell;

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Generated {
    /// The manual page
    Man,
    /// Completions for Bash
    Bash,
    /// Completions for Zsh
    Zsh,
    /// Completions for fish
    Fish,
    /// Completions for PowerShell
    Powershell,
}

impl Generated {
    pub fn print(self, mut command: Command) -> ! {
        let name = command.get_name().to_owned();
        let mut bytes = Vec::new();
        let mut complete = |shell| clap_complete::generate(shell, &mut command, &name, &mut bytes);
        match self {
            Self::Bash => complete(Shell::Bash),
            Self::Zsh => complete(Shell::Zsh),
            Self::Fish => complete(Shell::Fish),
            Self::Powershell => complete(Shell::PowerShell),
            Self::Man => manual(command, &mut bytes).expect("a vector takes every write"),
        }
        terminal::print(&String::from_utf8_lossy(&bytes));
        terminal::exit(0)
    }
}

/// One page, with a section for each subcommand.
fn manual(command: Command, page: &mut Vec<u8>) -> std::io::Result<()> {
    let mut command = command.disable_help_subcommand(true);
    command.build();
    let whole = clap_mangen::Man::new(command.clone());
    whole.render_title(page)?;
    whole.render_name_section(page)?;
    whole.render_synopsis_section(page)?;
    whole.render_description_section(page)?;
    whole.render_options_section(page)?;
    verbatim(&command, page);
    for subcommand in command.get_subcommands() {
        let part = clap_mangen::Man::new(subcommand.clone());
        let mut text = Vec::new();
        part.render_synopsis_section(&mut text)?;
        part.render_description_section(&mut text)?;
        part.render_options_section(&mut text)?;
        verbatim(subcommand, &mut text);
        let title = format!("{} {}", command.get_name(), subcommand.get_name()).to_uppercase();
        let text = String::from_utf8_lossy(&text).replace("\n.SH ", "\n.SS ");
        page.extend(format!(".SH \"{title}\"\n{text}").bytes());
    }
    Ok(())
}

/// The examples and the exit codes that end the help, with their layout.
fn verbatim(command: &Command, page: &mut Vec<u8>) {
    let text = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    for (heading, lines) in text.split("\n\n").filter_map(|part| part.split_once(":\n")) {
        let lines = lines.replace('\\', "\\e").replace('-', "\\-");
        page.extend(format!(".SH \"{}\"\n.nf\n{lines}\n.fi\n", heading.to_uppercase()).bytes());
    }
}

pub const EXIT_CODES: &str = "Exit codes:
  0  a verdict, or a verified certificate
  1  a rejected certificate, or a verdict other than the expected one
  2  bad usage, or a problem that is unreadable, outside the logic or past a limit
  3  unknown: time or memory ran out";

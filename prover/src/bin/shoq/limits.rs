//! The time, memory and threads that a run may take.

use shoq_check::command::batch::option;
use std::ffi::OsString;
use std::num::NonZero;
use std::time::Duration;

#[derive(clap::Args, Clone, Copy, Debug)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// Answer `unknown` after this time, reading and checking included; in a batch, for each problem
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Answer `unknown` past this resident memory, such as 500M or 4G; in a batch, for each problem
    #[arg(long, value_name = "SIZE", value_parser = bytes)]
    pub memory: Option<usize>,
    /// The most threads to use; no output depends on it [default: one for each core]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZero<usize>>,
}

impl Limits {
    /// The same time and memory, for a process of a batch.
    pub fn arguments(&self) -> impl Iterator<Item = OsString> {
        let timeout = self.timeout.map(|time| option("timeout", time.as_secs_f64().to_string()));
        timeout.into_iter().chain(self.memory.map(|bytes| option("memory", format!("{bytes}B"))))
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.trim_end_matches('s').parse() {
        Ok(seconds) if seconds >= 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ => Err("give a number of seconds, such as 30 or 0.5"),
    }
}

/// A number without a unit counts megabytes.
fn bytes(text: &str) -> Result<usize, &'static str> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let power = match unit.to_uppercase().as_str() {
        "B" => Some(0),
        "K" | "KB" | "KIB" => Some(1),
        "" | "M" | "MB" | "MIB" => Some(2),
        "G" | "GB" | "GIB" => Some(3),
        "T" | "TB" | "TIB" => Some(4),
        _ => None,
    };
    match (number.trim().parse::<f64>(), power) {
        (Ok(number), Some(power)) if number > 0.0 => Ok((number * 1024f64.powi(power)) as usize),
        _ => Err("give a size, such as 500M or 4G"),
    }
}

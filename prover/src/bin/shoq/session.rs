//! The answers that a run owes, and the watchdog that gives them as `unknown` when a limit passes.
//!
//! The last answer and the outputs appear together, under one lock. So a run ends either with its
//! outputs and its verdict, or with neither.

use crate::limits::Limits;
use shoq::{Progress, Stop};
use shoq_check::command::output::{Draft, Output};
use shoq_check::command::report::{Report, ReportArgs, timed};
use shoq_check::command::terminal::{self, counted};
use shoq_check::command::{Answer, Failure, answer, batch};
use shoq_format::Task;
use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

/// How long the watchdog lets a search stop by itself, which keeps its statistics.
const GRACE: Duration = Duration::from_millis(100);

const MEMORY_INTERVAL: Duration = Duration::from_millis(5);
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

static SESSION: OnceLock<Session> = OnceLock::new();

pub struct Session {
    start: Instant,
    pub limits: Limits,
    pub report: ReportArgs,
    pub progress: Arc<Progress>,
    state: Mutex<State>,
}

struct State {
    /// One for each task. There is one before the problem is read, too.
    slots: Vec<(Report, Option<Answer>)>,
    shown: usize,
    /// Whether an output takes standard output, so that the verdicts go to standard error.
    aside: bool,
    inputs: Vec<PathBuf>,
    outputs: Vec<&'static Output>,
}

impl Session {
    /// Starts the clock, and runs `work`, which ends by [`Self::finish`] or with a failure.
    pub fn run(
        report: Report,
        args: ReportArgs,
        limits: Limits,
        work: impl FnOnce(&'static Self) -> Result<std::convert::Infallible, Failure>,
    ) -> ! {
        let (inputs, outputs) = Default::default();
        let state = State { slots: vec![(report, None)], shown: 0, aside: false, inputs, outputs };
        let (start, progress, state) = (Instant::now(), Arc::default(), Mutex::new(state));
        let session = SESSION.get_or_init(|| Self { start, limits, report: args, progress, state });
        let Err(failure) = session.start_watchdog().and_then(|()| work(session));
        session.end(session.lock(), Some(failure), "")
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn time_left(&self) -> Option<Duration> {
        self.limits.timeout.map(|timeout| timeout.saturating_sub(self.start.elapsed()))
    }

    /// Names the inputs, which no output may replace.
    pub fn protect(&self, inputs: Vec<PathBuf>) {
        self.lock().inputs = inputs;
    }

    pub fn output(&self, path: Option<&Path>) -> Result<Option<&'static Output>, Failure> {
        let Some(output) = path.map(Output::new).transpose()? else { return Ok(None) };
        let mut state = self.lock();
        output.spare(&state.inputs)?;
        state.outputs.iter().try_for_each(|other| output.differ_from(other))?;
        state.aside |= output.is_stdout();
        state.outputs.push(Box::leak(output.into()));
        Ok(state.outputs.last().copied())
    }

    /// Reads the tasks, for each of which an answer is then owed. They are never freed.
    pub fn read(
        &self,
        read: impl FnOnce() -> Result<Vec<Task>, Failure>,
    ) -> Result<&'static [Task], Failure> {
        let mut reading = None;
        let tasks = timed(&mut reading, read)?.leak();
        let mut state = self.lock();
        let mut report = state.slots[0].0.clone();
        report.seconds.reading = reading;
        for output in &state.outputs {
            output.spare(tasks[0].problem().sources.iter().map(|source| source.name()))?;
        }
        state.slots = tasks.iter().map(|task| (report.about(task), None)).collect();
        Ok(tasks)
    }

    pub fn report_on(&self, task: usize) -> Report {
        self.lock().slots[task].0.clone()
    }

    /// Takes the answer for a task. Answers are shown in order, and the last one waits for the end.
    pub fn answer(&self, task: usize, mut report: Report, answer: Answer) {
        report.conclude(&answer, self.start);
        let state = &mut *self.lock();
        state.slots[task] = (report, Some(answer));
        while let [(report, Some(answer)), _, ..] = &state.slots[state.shown..] {
            report.show(answer.line(""), self.report, state.aside);
            state.shown += 1;
        }
    }

    /// Writes the outputs, shows the last answer and then `text`, and ends the process.
    pub fn finish(&self, outputs: Vec<(&Output, Vec<&[u8]>)>, text: &str) -> ! {
        let (mut writing, writes) = (None, !outputs.is_empty());
        let drafts: Result<Vec<_>, _> = timed(&mut writing, || {
            outputs.into_iter().map(|(output, parts)| output.draft(parts)).collect()
        });
        let mut state = self.lock();
        let published = timed(&mut writing, || Draft::publish_all(drafts?));
        if let Some((report, _)) = state.slots.last_mut().filter(|_| writes) {
            *report.seconds.writing.get_or_insert(0.0) += writing.unwrap_or_default();
        }
        let text = if published.is_ok() { text } else { "" };
        self.end(state, published.err(), text)
    }

    /// A failure stands for the last answer, and for each that is still owed.
    fn end(&self, mut state: MutexGuard<State>, failure: Option<Failure>, text: &str) -> ! {
        let State { slots, shown, aside, .. } = &mut *state;
        let last = slots.len() - 1;
        for (task, (report, answer)) in slots.iter_mut().enumerate().skip(*shown) {
            if let Some(failure) = failure.clone().filter(|_| task == last || answer.is_none()) {
                (*answer, report.certificate, report.hierarchy) =
                    (Some(failure.into()), None, None);
            }
            let answer = answer.as_ref().expect("a run finishes only when every task is answered");
            report.conclude(answer, self.start);
            report.show(answer.line(""), self.report, *aside);
        }
        terminal::print(text);
        terminal::exit(answer::worst(slots.iter().map(|(report, _)| report.exit)))
    }

    fn start_watchdog(&'static self) -> Result<(), Failure> {
        let Limits { timeout, memory, .. } = self.limits;
        if timeout.is_some()
            || memory.is_some()
            || std::io::stderr().is_terminal()
            || batch::is_child()
        {
            let thread = std::thread::Builder::new().stack_size(1 << 18).spawn(|| self.watch());
            thread.map_err(|error| Failure::Refused(format!("cannot start a thread: {error}")))?;
        }
        Ok(())
    }

    fn watch(&self) {
        let Limits { timeout, memory, .. } = self.limits;
        let resident = || memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem);
        let stop = loop {
            std::thread::sleep(if memory.is_some() { MEMORY_INTERVAL } else { PROGRESS_INTERVAL });
            if timeout.is_some_and(|timeout| self.start.elapsed() > timeout.saturating_add(GRACE)) {
                break Stop::Time;
            } else if memory.is_some_and(|limit| resident() > limit) {
                break Stop::Memory;
            } else if batch::is_orphan() {
                terminal::exit(3);
            }
            terminal::progress(self.activity());
        };
        self.end(self.lock(), Some(unknown(stop)), "")
    }

    fn activity(&self) -> String {
        let slots = &self.lock().slots;
        let done = slots.iter().filter(|(_, answer)| answer.is_some()).count();
        let states = counted(self.progress.states() as usize, "state");
        match &slots[..] {
            [(report, _)] if report.question.is_none() => "reading".into(),
            _ if done == slots.len() => "writing".into(),
            [_] => format!("working: {states}"),
            _ => format!("working: {done} of {} formulas done, {states}", slots.len()),
        }
    }
}

pub fn unknown(stop: Stop) -> Failure {
    Failure::Unknown(stop.to_string())
}

/// Ends a run whose allocation has failed. That was usually a large one, so a report is tried; if
/// it cannot be made either, a bare `unknown` goes out. Returns if the command owes no answer.
#[cold]
pub fn out_of_memory() {
    static REPORTING: AtomicBool = AtomicBool::new(false);
    let Some(session) = SESSION.get() else { return };
    if !REPORTING.swap(true, Ordering::Relaxed)
        && let Ok(state) = session.state.try_lock()
    {
        session.end(state, Some(unknown(Stop::Memory)), "");
    }
    // Another thread may be making the report.
    std::thread::sleep(GRACE);
    let _ = std::io::stdout().write_all(b"unknown\n");
    let _ = std::io::stderr().write_all(b"note: memory ran out\n");
    std::process::exit(3)
}

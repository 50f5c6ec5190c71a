//! Runs one process under a time limit, and takes its time and peak memory from the kernel.

use anyhow::{Context, Result};
use std::io::{self, Read, Seek};
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

/// The time after which a process is ended.
#[derive(Clone, Copy)]
pub enum Limit {
    Clock(Duration),
    /// Of its own processor time, which other work on the machine does not use up.
    Processor(Duration),
}

pub struct Finished {
    /// The exit code, unless a signal ended it.
    pub code: Option<i32>,
    /// Whether [`Limit::Processor`] ended it.
    pub out_of_processor_time: bool,
    pub stdout: String,
    pub stderr: String,
    pub seconds: f64,
    pub cpu_seconds: f64,
    pub megabytes: f64,
}

/// The unit of `ru_maxrss`, in bytes.
const RSS_UNIT: f64 = if cfg!(target_os = "macos") { 1.0 } else { 1024.0 };

fn checked(result: libc::c_int) -> io::Result<()> {
    if result < 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}

fn widen_stack(bytes: libc::rlim_t) -> io::Result<()> {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: both calls get a pointer to a live `rlimit`.
    unsafe {
        checked(libc::getrlimit(libc::RLIMIT_STACK, &mut limit))?;
        limit.rlim_cur = limit.rlim_cur.max(bytes).min(limit.rlim_max);
        checked(libc::setrlimit(libc::RLIMIT_STACK, &limit))
    }
}

/// Has SIGPROF end this process, and what it becomes, after that much processor time.
fn limit_processor_time(limit: Duration) -> io::Result<()> {
    // A timer of zero would never go off.
    let it_value =
        libc::timeval { tv_sec: limit.as_secs() as _, tv_usec: limit.subsec_micros().max(1) as _ };
    let timer = libc::itimerval { it_value, it_interval: libc::timeval { tv_sec: 0, tv_usec: 0 } };
    // SAFETY: the timer outlives the call, and the old one may be null.
    checked(unsafe { libc::setitimer(libc::ITIMER_PROF, &timer, std::ptr::null_mut()) })
}

/// Waits until the child ends, and kills it at the limit. It is not reaped here, so its number cannot
/// pass to another process before the timer is done.
fn await_end(child: libc::pid_t, limit: Duration) -> io::Result<Instant> {
    let (cancel, cancelled) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            if cancelled.recv_timeout(limit) == Err(RecvTimeoutError::Timeout) {
                // SAFETY: the call takes no pointer.
                unsafe { libc::kill(child, libc::SIGKILL) };
            }
        });
        let (id, flags) = (child as libc::id_t, libc::WEXITED | libc::WNOWAIT);
        // SAFETY: all zeros is a valid `siginfo_t`, which outlives the call.
        let waited =
            checked(unsafe { libc::waitid(libc::P_PID, id, &mut std::mem::zeroed(), flags) });
        let end = Instant::now();
        drop(cancel);
        waited.map(|()| end)
    })
}

fn text_of(mut file: std::fs::File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into())
}

/// Runs the command for at most `limit`, with a stack of at least `stack` bytes.
pub fn run(command: &mut Command, limit: Limit, stack: libc::rlim_t) -> Result<Finished> {
    let (clock, processor) = match limit {
        Limit::Clock(limit) => (limit, None),
        Limit::Processor(limit) => (Duration::MAX, Some(limit)),
    };
    let (stdout, stderr) = (tempfile::tempfile()?, tempfile::tempfile()?);
    command.stdin(Stdio::null()).stdout(stdout.try_clone()?).stderr(stderr.try_clone()?);
    // The hook also makes the child a fork. One that shared our memory until `exec` would have our
    // own peak counted as its own.
    // SAFETY: the hook only makes system calls, and neither allocates nor locks.
    unsafe {
        command.pre_exec(move || {
            widen_stack(stack).and(processor.map_or(Ok(()), limit_processor_time))
        })
    };
    let start = Instant::now();
    let child = command.spawn().map(|child| child.id() as libc::pid_t);
    let child = child.with_context(|| format!("cannot run {}", command.get_program().display()))?;
    let end = await_end(child, clock)?;
    let mut status = 0;
    // SAFETY: all zeros is a valid `rusage`, and both pointers outlive the call.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        checked(libc::wait4(child, &mut status, 0, &mut usage))?;
        usage
    };
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 / 1e6;
    Ok(Finished {
        code: libc::WIFEXITED(status).then(|| libc::WEXITSTATUS(status)),
        out_of_processor_time: libc::WIFSIGNALED(status) && libc::WTERMSIG(status) == libc::SIGPROF,
        stdout: text_of(stdout)?,
        stderr: text_of(stderr)?,
        seconds: (end - start).as_secs_f64(),
        cpu_seconds: seconds(usage.ru_utime) + seconds(usage.ru_stime),
        megabytes: usage.ru_maxrss as f64 * RSS_UNIT / f64::from(1 << 20),
    })
}

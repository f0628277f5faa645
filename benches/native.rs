//! Times one expansion natively: `native PROBLEM P`. Prints the median seconds and the peak memory.

use moqa::{Observer, Options, Problem};
use std::error::Error;
use std::time::Instant;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let [path, p] = &arguments[..] else { return Err("give a problem file and p, or use benches/run".into()) };
    let (file, options) = (std::fs::read_to_string(path)?, Options::with_p(p.parse()?).budget(0.0));
    let mut times = Vec::new();
    for _ in 0..9 {
        let start = Instant::now();
        std::hint::black_box(moqa::expand(&Problem::parse(&file)?, &options, &Observer::default())?);
        times.push(start.elapsed().as_secs_f64());
    }
    times.sort_by(f64::total_cmp);
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kilobytes =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim_end_matches("kB").trim().parse::<u64>().ok());
    println!(r#"{{"seconds": {}, "bytes": {}}}"#, times[times.len() / 2], 1024 * kilobytes.unwrap_or(0));
    Ok(())
}

//! Model checking of the interrupts example, and inference at three sizes, to show that it is linear.

#![allow(missing_docs, reason = "criterion's macros declare public functions")]

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use opl_automata::FreeGrammar;

#[allow(dead_code, unused_imports, reason = "the example has its own `main` and tests")]
#[path = "../../examples/interrupts.rs"]
mod interrupts;

fn model_checking(criterion: &mut Criterion) {
    criterion
        .bench_function("interrupts", |bencher| bencher.iter(|| interrupts::report().unwrap()));
}

/// Bracketed sums of products, each with up to 16 operands.
fn samples(count: usize) -> String {
    let mut rng = fastrand::Rng::with_seed(1);
    let join = |operands: Vec<String>, operator: &str| {
        operands.into_iter().reduce(|left, right| format!("({left} {operator:?} {right})")).unwrap()
    };
    let mut sample = || {
        let products = (0..rng.usize(1..=4)).map(|_| vec![r#"("n")"#.to_owned(); rng.usize(1..=4)]);
        join(products.map(|factors| join(factors, "*")).collect(), "+") + "\n"
    };
    (0..count).map(|_| sample()).collect()
}

fn inference(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("infer");
    for count in [1_000, 10_000, 100_000] {
        let text = samples(count);
        group.throughput(Throughput::Bytes(text.len() as u64));
        group.bench_with_input(BenchmarkId::from_parameter(count), &text, |bencher, text| {
            bencher.iter(|| FreeGrammar::infer(text).unwrap());
        });
    }
    group.finish();
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1));
    targets = model_checking, inference
}
criterion_main!(benches);

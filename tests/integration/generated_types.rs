//! Types that name themselves and polymorphic processes, against their literal expansion.

use fastrand::Rng;
use overhear::wire::{CheckOptions, Scheduler, StartOptions};
use overhear::{Run, check};

use crate::generate::Generator;
use crate::reference::accept;
use crate::support::{observe, of_process, on, read, run, seeds};

/// Over so few connectives that many types are equal. `t{n}` has a parameter if `n` is 2 or 5.
fn written(random: &mut Rng, size: u32, names: usize, variables: &[&str]) -> String {
    let part = |random: &mut Rng, variables: &[&str]| {
        let size = random.u32(..size.max(1));
        written(random, size, names, variables)
    };
    match random.u32(..40) {
        0 if size > 0 => format!("(rec x. {})", part(random, &[variables, &["x"]].concat())),
        1..4 if size > 0 => format!("({} * {})", part(random, variables), part(random, variables)),
        4..12 if size > 0 => format!("+{{l: {}}}", part(random, variables)),
        _ if size > 0 => {
            format!("+{{l: {}, r: {}}}", part(random, variables), part(random, variables))
        }
        0 => "1".to_owned(),
        1..16 if !variables.is_empty() => random.choice(variables).unwrap().to_string(),
        _ => match random.usize(..names) {
            name if name % 3 == 2 => format!("t{name}[{}]", part(random, variables)),
            name => format!("t{name}"),
        },
    }
}

#[test]
fn types_are_accepted_and_equal_exactly_when_their_expansions_say_so() {
    let (mut rejected, mut equal, mut unequal) = (0, 0, 0);
    for seed in seeds(3000) {
        let (mut random, mut source) = (Rng::with_seed(seed), String::new());
        for name in 0..7 {
            let (brackets, variables) =
                if name % 3 == 2 { ("[A]", &["A"][..]) } else { ("", &[][..]) };
            let (size, names) =
                (random.u32(..24).div_ceil(12), (name + 1 + random.usize(..2)).min(7));
            source += &format!(
                "type t{name}{brackets} = {}\n",
                written(&mut random, size, names, variables)
            );
        }
        for process in 0..8 {
            let mut ty = written(&mut random, process / 6, 7, &["x"]);
            ty = format!("{}{ty}", if ty.contains('x') { "rec x. " } else { "" });
            source += &format!("assume p{process} |- c: {ty}\n");
        }
        on(seed, &source, || {
            let (checked, program) = (check(&source, &CheckOptions::default()), accept(&source));
            assert_eq!(
                checked.diagnostics.is_empty(),
                program.is_some(),
                "{:#?}",
                checked.diagnostics
            );
            let Some(program) = program else { return rejected += 1 };
            let both: Vec<_> = checked.entries.iter().zip(&program.definitions).collect();
            for (place, (a, first)) in both.iter().enumerate() {
                for (b, second) in both[..place].iter().filter(|(b, _)| b.signature != a.signature)
                {
                    let is_equal = first.signature == second.signature;
                    assert_eq!(a.interface == b.interface, is_equal, "{} and {}", a.name, b.name);
                    *if is_equal { &mut equal } else { &mut unequal } += 1;
                }
            }
        });
    }
    assert!(rejected > 300 && equal > 1000 && unequal > 1000, "{rejected}, {equal} and {unequal}");
}

/// Each step's rule and causes, and what is observed.
fn behaviour(run: &Run) -> (Vec<(String, Vec<u64>)>, Vec<String>) {
    let steps = run.trace(0, run.progress().steps).unwrap().into_iter();
    let observed = observe(run, 50).into_iter().map(|channel| channel.text);
    (steps.map(|step| (step.rule, step.causes)).collect(), observed.collect())
}

#[test]
fn a_polymorphic_program_behaves_as_its_copy_with_the_instances_written_out() {
    let generated = seeds(600).map(|seed| (seed, Generator::new(seed).program.to_string()));
    let mut polymorphic = 0;
    for (seed, source) in generated.chain([(0, read("tests/cases/named.sill"))]) {
        on(seed, &source, || {
            let mut program = accept(&source).unwrap();
            program.definitions.retain(|each| !each.name.contains('.'));
            if program.definitions.iter().all(|each| each.parameters.is_empty()) {
                return;
            }
            let copy = program.written_out().unwrap().to_string();
            let options = StartOptions { scheduler: Scheduler::Random, seed, ..of_process("main") };
            let [original, copied] =
                [&source, &copy].map(|text| behaviour(&run(text, &options, 200)));
            assert_eq!(original, copied, "{copy}");
            polymorphic += 1;
        });
    }
    assert!(polymorphic > 50, "only {polymorphic} programs were polymorphic");
}

//! The marks of `opt` follow its handout: each pass is worth having, each step of the order of
//! work can be tested, and no choice that the handout leaves open costs anything.
//!
//! The optimisers here are made of the model answer's passes, and run in this process.

use std::collections::HashMap;

use framework_ir::cfg::Dominators;
use framework_ir::{BlockId, Function, Module, Operation, Register};
use framework_judge::{Assignment, Exam, Judge, Question, Verdict, Visibility};
use framework_pipeline::{Artifact, Stage, with_deep_stack};
use framework_sandbox::Sandbox;
use framework_solutions::opt::expression::{commutes, mirrored};
use framework_solutions::opt::frontiers::Frontiers;
use framework_solutions::opt::{self, PASSES, call_graph, edit, inline, ssa};

use crate::repository::Repository;

/// The handout's order of work: each pass, and the group that tests it.
const STEPS: [(&str, &str); 8] = [
    ("ssa", "opt_ssa"),
    ("dead-code", "opt_dead_code"),
    ("constants", "opt_constants"),
    ("algebra", "opt_algebra"),
    ("value-numbering", "opt_value_numbering"),
    ("promote-slots", "opt_promotion"),
    ("inline", "opt_inlining"),
    ("hoist", "opt_hoisting"),
];

type Optimiser = fn(&mut Module);

const FAITHFUL: [(&str, Optimiser); 6] = [
    ("minimal SSA form", |module| with_ssa(module, minimal)),
    ("pruned SSA form", |module| with_ssa(module, pruned)),
    ("inlining every leaf", |module| {
        with_inlining(module, |callee| call_graph::callees(callee).next().is_none());
    }),
    ("inlining all of 50 instructions", |module| {
        with_inlining(module, |callee| edit::size(callee) <= 50);
    }),
    ("another order of blocks and operands", |module| {
        module.functions.iter_mut().for_each(turn_round);
        opt::optimise(module);
    }),
    ("the passes of -O1", |module| drop(framework_compiler::optimiser::optimise(module))),
];

#[test]
fn the_marks_follow_the_handout() {
    let mut marker = Marker { judge: Judge::new(Sandbox::unconfined()), known: HashMap::new() };
    for language in framework::DIALECTS {
        let name = language.info().name;
        let repository = Repository::new(&format!("--dialect {name} --stages opt"));
        let handed_out = repository.assignment();
        with_deep_stack(|| {
            let (assignment, tests) = framework_materials::for_grading(&handed_out, None).unwrap();
            let exam = Exam::prepare(&assignment, &[Stage::Opt], &tests, 0).unwrap();
            check(&mut marker, &assignment, exam.questions());
        })
        .unwrap();
    }
}

fn check(marker: &mut Marker, assignment: &Assignment, questions: &[Question]) {
    let (dialect, groups) = (&assignment.settings.dialect, &assignment.settings.groups);
    let members = |group| questions.iter().filter(move |question| question.test.group == group);
    // A group without a test would lower the most that can be earned.
    for group in groups {
        let is_visible = |question: &Question| question.test.visibility == Visibility::Visible;
        assert!(members(&*group.name).any(is_visible), "{dialect}: {} has no test", group.name);
    }
    assert_eq!(groups.iter().map(|group| group.points[&Stage::Opt]).sum::<u32>(), 100);

    for (step, (pass, group)) in STEPS.into_iter().enumerate() {
        let so_far = |module: &mut Module| {
            only(module, |name| STEPS[step + 1..].iter().all(|&(later, _)| later != name));
        };
        let failed = marker.failed(&format!("up to {pass}"), so_far, assignment, members(group));
        assert!(failed.is_empty(), "the passes up to {pass} fail {failed:?}");

        // Every other pass needs SSA form.
        let without = |module: &mut Module| only(module, |name| pass != "ssa" && name != pass);
        // The lower share counts, and leaving a pass out fails only tests with a bound.
        let bounded = || members(group).filter(|it| it.case.as_ref().unwrap().bound().is_some());
        let failed = marker.failed(&format!("without {pass}"), without, assignment, bounded());
        let points = groups.iter().find(|it| it.name == group).unwrap().points[&Stage::Opt];
        let lost = f64::from(points) * failed.len() as f64 / bounded().count() as f64;
        assert!(lost >= 5.0, "{dialect}: leaving out {pass} costs only {lost} points of {group}");
    }
    for (name, optimiser) in FAITHFUL {
        let failed = marker.failed(name, optimiser, assignment, questions.iter());
        assert!(failed.is_empty(), "{dialect}: {name} fails {failed:?}");
    }
}

struct Marker {
    judge: Judge,
    /// Whether each optimiser passes each program. Those in IR are the same in every dialect.
    known: HashMap<(String, String), bool>,
}

impl Marker {
    /// The tests that the optimiser called `name` fails.
    fn failed<'a>(
        &mut self,
        name: &str,
        optimiser: impl Fn(&mut Module),
        assignment: &Assignment,
        questions: impl Iterator<Item = &'a Question>,
    ) -> Vec<String> {
        let mut passes = |question: &Question| {
            let case = question.case.as_ref().unwrap();
            let key = (name.to_owned(), case.source().text().to_owned());
            *self.known.entry(key).or_insert_with(|| {
                let input = assignment.reference().input_of(case.source(), Stage::Opt).unwrap();
                let Some(Artifact::Ir(mut module)) = input.artifact else { panic!("it is not IR") };
                optimiser(&mut module);
                framework_ir::verify(&module).unwrap();
                let verdict = self.judge.judge_outcome(case, Ok(Artifact::Ir(module).into()));
                verdict.unwrap() == Verdict::Passed
            })
        };
        questions.filter(|question| !passes(question)).map(|it| it.test.full_name()).collect()
    }
}

fn only(module: &mut Module, is_kept: impl Fn(&str) -> bool) {
    PASSES.iter().filter(|(name, _)| is_kept(name)).for_each(|(_, pass)| pass.run(module));
}

/// The model answer, with `construct` after each pass that constructs SSA form.
fn with_ssa(module: &mut Module, construct: fn(&mut Function)) {
    for (name, pass) in PASSES {
        pass.run(module);
        if ["ssa", "promote-slots", "inline"].contains(name) {
            module.functions.iter_mut().for_each(construct);
        }
    }
}

/// Gives phis to every register, even one that is assigned once.
fn minimal(function: &mut Function) {
    ssa::construct_with(function, |function: &Function, _: &Dominators, frontiers: &Frontiers| {
        let mut phis: Vec<(BlockId, Register)> = Vec::new();
        for block in function.block_ids() {
            let instructions = function[block].instructions.iter();
            for to in instructions.filter_map(|it| it.operation.destination()) {
                phis.extend(frontiers.iterated(&[block]).into_iter().map(|join| (join, to)));
            }
        }
        phis
    });
}

/// Removes the phis that nothing reads.
fn pruned(function: &mut Function) {
    let mut is_read = vec![false; function.registers.len()];
    let terminators =
        function.blocks.iter().filter_map(|block| block.terminator.operand()?.register());
    terminators.for_each(|read| is_read[read.index()] = true);
    for operation in edit::operations(function) {
        operation.for_each_operand(|operand| {
            if let Some(read) = operand.register() {
                is_read[read.index()] = true;
            }
        });
    }
    for block in &mut function.blocks {
        block.instructions.retain(|instruction| {
            !matches!(instruction.operation, Operation::Phi { to, .. } if !is_read[to.index()])
        });
    }
}

/// The model answer, but inlining what `is_chosen`, unless its slots are large.
fn with_inlining(module: &mut Module, is_chosen: fn(&Function) -> bool) {
    let has_small_slots = |callee: &Function| callee.slots.iter().all(|slot| slot.size <= 256);
    for &(name, pass) in PASSES {
        match name {
            "inline" => inline::inline_where(module, |it| has_small_slots(it) && is_chosen(it)),
            _ => pass.run(module),
        }
    }
}

/// Reverses the order of the blocks after the entry, and of operands where that is allowed.
fn turn_round(function: &mut Function) {
    let mut order: Vec<BlockId> = function.block_ids().collect();
    order[1..].reverse();
    edit::reorder_blocks(function, &order);
    for instruction in function.blocks.iter_mut().flat_map(|block| &mut block.instructions) {
        match &mut instruction.operation {
            Operation::Binary { op, left, right, .. } if commutes(*op) => {
                std::mem::swap(left, right)
            }
            Operation::Compare { condition, left, right, .. } => {
                if let Some(other) = mirrored(*condition) {
                    (*condition, *left, *right) = (other, *right, *left);
                }
            }
            _ => {}
        }
    }
}

//! Each function's control-flow graph, as lowered and after each pass.

use std::collections::HashMap;

use framework_compiler::optimiser;
use framework_ir::{FunctionId, Module, Printer};
use serde::Serialize;

use crate::views::Line;

#[derive(Serialize)]
pub(crate) struct Passes {
    /// Most passes leave most functions alone, so each distinct graph is stored once.
    graphs: Vec<Graph>,
    steps: Vec<Step>,
}

#[derive(Serialize)]
struct Step {
    pass: &'static str,
    summary: &'static str,
    /// Entries of `graphs`.
    functions: Vec<usize>,
}

#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
struct Graph {
    name: String,
    blocks: Vec<Block>,
}

#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
struct Block {
    lines: Vec<Line>,
    /// Of two, the first is taken when the condition holds.
    successors: Vec<u32>,
}

impl Passes {
    pub(crate) fn new(lowered: &Module) -> Passes {
        let (mut graphs, mut steps, mut numbers) = (Vec::new(), Vec::new(), HashMap::new());
        let mut record = |pass, summary, module: &Module| {
            let number_of = |graph| {
                *numbers.entry(graph).or_insert_with_key(|graph: &Graph| {
                    graphs.push(graph.clone());
                    graphs.len() - 1
                })
            };
            steps.push(Step {
                pass,
                summary,
                functions: graphs_of(module).into_iter().map(number_of).collect(),
            });
        };
        record("lowered", "The IR as the front end wrote it.", lowered);
        optimiser::optimise_with(&mut lowered.clone(), |pass, module| {
            record(pass.name, pass.summary, module)
        });
        Passes { graphs, steps }
    }
}

fn graphs_of(module: &Module) -> Vec<Graph> {
    let printer = Printer::new(module);
    let graph = |id| {
        let block = |block| Block {
            lines: Line::all_of(&printer.block(id, block)),
            successors: module[id][block].terminator.successors().map(|target| target.0).collect(),
        };
        Graph {
            name: printer.symbol(id).to_owned(),
            blocks: module[id].block_ids().map(block).collect(),
        }
    };
    (0..module.functions.len()).map(FunctionId::new).map(graph).collect()
}

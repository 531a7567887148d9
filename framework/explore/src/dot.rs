//! Trees and control-flow graphs in Graphviz's language.

use framework_ir::{FunctionId, Module, Printer};
use framework_pipeline::Artifact;
use framework_syntax::{Listing, Node};

/// The graph of a tree or of IR. Other artifacts have none.
pub fn to_dot(artifact: &Artifact) -> Option<String> {
    let mut out = Listing::default();
    writeln!(out, "digraph {{\n  ordering=out\n  node [shape=box, fontname=monospace]");
    match artifact {
        Artifact::Tree(tree) => _ = write_tree(&mut out, &tree.view(), &mut 0),
        Artifact::Ir(module) => write_module(&mut out, module),
        _ => return None,
    }
    Some(out.into_text() + "}\n")
}

fn write_tree(out: &mut Listing, node: &Node, next: &mut usize) -> usize {
    let number = std::mem::replace(next, *next + 1);
    writeln!(out, "  n{number} [label=\"{}\"]", escaped(&node.heading()));
    for child in &node.children {
        let child = write_tree(out, child, next);
        writeln!(out, "  n{number} -> n{child}");
    }
    number
}

fn write_module(out: &mut Listing, module: &Module) {
    let printer = Printer::new(module);
    for (number, function) in module.functions.iter().enumerate() {
        let id = FunctionId::new(number);
        writeln!(
            out,
            "  subgraph cluster_{number} {{\n    label=\"{}\"",
            escaped(printer.symbol(id))
        );
        for block in function.block_ids() {
            let label: String =
                printer.block(id, block).lines().map(|(line, _)| escaped(line) + "\\l").collect();
            writeln!(out, "    f{number}b{} [label=\"{label}\"]", block.0);
            let targets: Vec<_> = function[block].terminator.successors().collect();
            let labels =
                if targets.len() == 2 { [" [label=true]", " [label=false]"] } else { [""; 2] };
            for (target, label) in targets.iter().zip(labels) {
                writeln!(out, "    f{number}b{} -> f{number}b{}{label}", block.0, target.0);
            }
        }
        writeln!(out, "  }}");
    }
}

/// Graphviz reads backslash escapes and HTML entities in a label.
fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', "\\n")
}

//! Conservative coalescing: merges the two ends of a copy, so that they get one home and the
//! copy costs nothing.
//!
//! A merged node has more neighbours than either end, so it may be harder to colour. Two nodes
//! are merged only if a test shows that a graph which `simplify` could empty stays so.
//!
//! Source: Briggs, Cooper and Torczon, "Improvements to Graph Coloring Register Allocation"
//! (1994). George and Appel, "Iterated Register Coalescing" (1996), add a second test, which
//! they need for precoloured nodes. See also Appel, *Modern Compiler Implementation*, section 11.2.

use framework_ir::Register;

use super::graph::Graph;

/// Merges the ends of every move for which that is safe.
pub fn coalesce(graph: &mut Graph) {
    // skeleton: return; // Doing nothing is correct. Delete this line when you get to coalescing.
    // hole: Merge the nodes of each move if they do not interfere and Briggs's test allows
    // hole: it. One merge can make another safe, so repeat until none is made.
    let mut has_changed = true;
    while has_changed {
        has_changed = false;
        for (to, from) in graph.moves.clone() {
            let (a, b) = (graph.node_of(to), graph.node_of(from));
            if a != b && !graph.interfere(a, b) && briggs(graph, a, b) {
                graph.merge(a, b);
                has_changed = true;
            }
        }
    }
    // end hole
}

// solution
/// Briggs's test: the merged node would have fewer than K significant neighbours. `simplify`
/// removes all the others, and can then remove the merged node too.
fn briggs(graph: &Graph, a: Register, b: Register) -> bool {
    // The shorter list of colours is part of the longer one.
    let k = graph.colours(a).len().min(graph.colours(b).len());
    let neighbours = graph.neighbours(a).union(graph.neighbours(b));
    neighbours.filter(|&&t| graph.is_significant(t)).count() < k
}
// end solution

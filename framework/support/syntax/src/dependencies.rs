//! Orders definitions that may mention each other, and finds those that need themselves.
//!
//! A depth-first search lists each definition once all that it needs are listed. It keeps
//! its own stack, since a chain of definitions can be as long as the program.

/// In which order to work out some definitions.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct DependencyOrder {
    /// Every definition, each after those that it needs, except round a cycle.
    pub order: Vec<usize>,
    /// A definition on each cycle, in ascending order.
    pub cyclic: Vec<usize>,
}

impl DependencyOrder {
    /// Orders definitions 0, 1, ..., where `needs[d]` lists those that `d` needs.
    ///
    /// ```
    /// let found = framework_syntax::DependencyOrder::new(&[vec![1], vec![], vec![2]]);
    /// assert_eq!((found.order, found.cyclic), (vec![1, 0, 2], vec![2]));
    /// ```
    pub fn new(needs: &[Vec<usize>]) -> DependencyOrder {
        #[derive(Clone, Copy)]
        enum State {
            New,
            Open,
            Listed,
        }
        enum Step {
            Visit(usize),
            List(usize),
        }
        let mut found = DependencyOrder::default();
        let mut states = vec![State::New; needs.len()];
        let mut steps: Vec<Step> = (0..needs.len()).rev().map(Step::Visit).collect();
        while let Some(step) = steps.pop() {
            match step {
                Step::List(definition) => {
                    states[definition] = State::Listed;
                    found.order.push(definition);
                }
                Step::Visit(definition) => match states[definition] {
                    State::Listed => {}
                    State::Open => found.cyclic.push(definition),
                    State::New => {
                        states[definition] = State::Open;
                        steps.push(Step::List(definition));
                        steps.extend(needs[definition].iter().rev().copied().map(Step::Visit));
                    }
                },
            }
        }
        found.cyclic.sort_unstable();
        found.cyclic.dedup();
        found
    }
}

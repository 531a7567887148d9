//! A grammar and its LR tables, without the actions.
//!
//! Running the tables alone finds the first syntax error and measures the nesting
//! before any tree is built, so no tree is ever too deep to walk or to drop.

/// How deeply constructs may nest, counting each production of two or more
/// symbols that does not build a list. One level of `if` costs two or three.
pub const MAX_NESTING: u32 = 40_000;

/// Nesting is counted as constructs close. This catches those that only ever open.
const MAX_OPEN_SYMBOLS: usize = 10 * MAX_NESTING as usize;

/// A token of a grammar.
#[derive(Clone, Copy, Debug)]
pub struct Terminal {
    /// Its name in the `.l` and `.y` files.
    pub name: &'static str,
    /// What messages call it: its `%epp`, or its name in backquotes.
    pub description: &'static str,
}

/// A symbol on the right of a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    /// An entry of [`Grammar::terminals`].
    Token(u16),
    /// A rule's number.
    Rule(u16),
}

/// One alternative of a rule.
#[derive(Clone, Copy, Debug)]
pub struct Production {
    /// The number of the rule that it belongs to.
    pub rule: u16,
    /// Its right-hand side.
    pub symbols: &'static [Symbol],
    /// Whether it counts towards [`MAX_NESTING`].
    pub nests: bool,
    /// Its line in the `.y` file.
    pub line: u32,
}

/// A `.y` file as data.
#[derive(Clone, Copy, Debug)]
pub struct Grammar {
    /// The tokens. The last stands for the end of the input.
    pub terminals: &'static [Terminal],
    /// The productions.
    pub productions: &'static [Production],
    /// The rule that a program is.
    pub start_rule: u16,
    /// How many rules there are.
    pub rule_count: usize,
    /// At `state * terminals.len() + terminal`: 0 for an error, `i16::MAX` to accept,
    /// `n` to shift and go to state `n - 1`, `-n` to reduce by production `n - 1`.
    #[doc(hidden)]
    pub actions: &'static [i16],
    /// At `state * rule_count + rule`: the state after a reduction. State 0 is the first.
    #[doc(hidden)]
    pub gotos: &'static [u16],
}

/// Why a sequence of tokens is not a program, and the index of the token that showed it.
pub(crate) enum Refusal {
    Unexpected(usize),
    TooDeep(usize),
}

/// The LR stack: each state, with the nesting of the symbol that led to it.
type Stack = Vec<(u16, u32)>;

impl Grammar {
    /// The terminal that stands for the end of the input.
    pub fn end_of_input(&self) -> u16 {
        self.terminals.len() as u16 - 1
    }

    /// The terminal called `name`.
    pub fn terminal(&self, name: &str) -> Option<u16> {
        let tokens = &self.terminals[..usize::from(self.end_of_input())];
        tokens.iter().position(|terminal| terminal.name == name).map(|index| index as u16)
    }

    /// Parses without building anything, and tells `reduced` of each production used
    /// and of how many tokens were shifted by then.
    /// A number that is no terminal stands for a token that the grammar lacks.
    pub(crate) fn recognise(
        &self,
        terminals: &[u16],
        mut reduced: impl FnMut(usize, usize),
    ) -> Result<(), Refusal> {
        let mut stack = vec![(0, 0)];
        for (index, &terminal) in terminals.iter().chain(&[self.end_of_input()]).enumerate() {
            match self.feed(&mut stack, terminal, &mut |production| reduced(production, index)) {
                None => return Err(Refusal::Unexpected(index)),
                Some(nesting) if nesting > MAX_NESTING || stack.len() > MAX_OPEN_SYMBOLS => {
                    return Err(Refusal::TooDeep(index));
                }
                Some(_) => {}
            }
        }
        Ok(())
    }

    /// The terminals that can follow `prefix`.
    ///
    /// The state in which the parser gave up cannot tell: on its way there it may have
    /// reduced and lost choices, and merged states list lookaheads of other contexts.
    /// So each terminal is tried on a copy of the stack as it was after the prefix.
    pub(crate) fn continuations(&self, prefix: &[u16]) -> Vec<u16> {
        let mut stack = vec![(0, 0)];
        for &terminal in prefix {
            self.feed(&mut stack, terminal, &mut |_| {});
        }
        (0..=self.end_of_input())
            .filter(|&next| self.feed(&mut stack.clone(), next, &mut |_| {}).is_some())
            .collect()
    }

    /// Reduces as far as `terminal` demands and shifts it. Gives the deepest
    /// nesting that this made, or `None` if the terminal cannot come here.
    #[inline]
    fn feed(
        &self,
        stack: &mut Stack,
        terminal: u16,
        reduced: &mut impl FnMut(usize),
    ) -> Option<u32> {
        self.terminals.get(usize::from(terminal))?;
        let mut deepest = 0;
        loop {
            let (state, _) = *stack.last()?;
            match self.actions[usize::from(state) * self.terminals.len() + usize::from(terminal)] {
                0 => return None,
                i16::MAX => return Some(deepest),
                shift @ 1.. => {
                    stack.push((shift as u16 - 1, 0));
                    return Some(deepest);
                }
                reduce => {
                    let index = (-reduce - 1) as usize;
                    let production = &self.productions[index];
                    reduced(index);
                    let below = stack.len() - production.symbols.len();
                    let inner =
                        stack[below..].iter().map(|&(_, nesting)| nesting).max().unwrap_or(0);
                    let nesting = inner + u32::from(production.nests);
                    deepest = deepest.max(nesting);
                    stack.truncate(below);
                    let row = usize::from(stack.last()?.0) * self.rule_count;
                    stack.push((self.gotos[row + usize::from(production.rule)], nesting));
                }
            }
        }
    }
}

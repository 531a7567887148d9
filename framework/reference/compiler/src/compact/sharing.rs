//! Lets temporaries share words of the frame.
//!
//! A register whose life lies within one block passes its word on when it is mentioned for the
//! last time. Every other register has a word of its own. So a frame grows with a function's
//! variables, and not with its length.

use framework_ir::{Function, Register, Type};

use super::usage::{Usage, for_each_mention};

/// Which word each register of a function has.
pub struct Sharing {
    /// A function with the same parameters and slots, and one register for each word.
    /// A model answer lays out the frame for this one.
    pub stand_in: Function,
    /// For each register, the register of the stand-in whose word it has.
    words: Vec<Option<Register>>,
}

impl Sharing {
    /// Finds words for the parameters, and for the registers that `needs_word` chooses.
    pub fn new(
        function: &Function,
        usages: &[Usage],
        needs_word: impl Fn(Register) -> bool,
    ) -> Sharing {
        let mut stand_in = Function::new("", &vec![Type::I64; function.parameters.len()], None);
        stand_in.slots = function.slots.clone();
        let mut words = vec![None; function.registers.len()];
        for (parameter, &word) in function.parameters.iter().zip(&stand_in.parameters) {
            words[parameter.index()] = Some(word);
        }
        let (mut mentions, mut free) = (vec![0; function.registers.len()], Vec::new());
        for_each_mention(function, |register, _, _| {
            if !needs_word(register) {
                return;
            }
            let usage = usages[register.index()];
            let word = *words[register.index()].get_or_insert_with(|| {
                let passed_on = free.pop_if(|_| usage.is_local);
                passed_on.unwrap_or_else(|| stand_in.add_register(Type::I64))
            });
            mentions[register.index()] += 1;
            if usage.is_local && mentions[register.index()] == usage.reads + usage.writes {
                free.push(word);
            }
        });
        Sharing { stand_in, words }
    }

    /// The place of each register, given the `places` of the stand-in's registers.
    /// The place of a register without a word means nothing.
    pub fn places<T: Copy + Default>(&self, places: &[T]) -> Vec<T> {
        self.words.iter().map(|word| word.map_or(T::default(), |it| places[it.index()])).collect()
    }
}

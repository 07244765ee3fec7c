//! Ids for places that share a name, where the names serve as ids: `Springfield`, `Springfield (2)` and so on.

use foldhash::HashMap;

use super::builder::Builder;
use crate::model::id::Id;

/// The last number that was given to each name.
#[derive(Default)]
pub struct Namesakes(HashMap<Id, usize>);

impl Namesakes {
    /// A free id for one more place called `name`.
    pub fn next_id(&mut self, name: &Id, builder: &Builder) -> Id {
        let number = self.0.entry(name.clone()).or_insert(1);
        loop {
            *number += 1;
            let id = Id::from(format!("{name} ({number})"));
            if builder.find(&id).is_none() {
                return id;
            }
        }
    }
}

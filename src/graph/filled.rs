//! Gives nodes a size that a layout has chosen, in place of the measured one.

use super::items::ResolvedNode;
use super::resolved::ResolvedGraph;
use super::typesetter::{GivenSize, Typesetter};
use crate::geometry::Size;
use crate::support::error::Error;

impl ResolvedNode<'_> {
    /// Whether its size only follows from its label. That of a table or a symbol does not.
    pub fn can_be_filled(&self) -> bool {
        let is_sized = self.sent.is_some_and(|sent| sent.width.or(sent.height).is_some());
        !is_sized && self.details.cells.is_empty() && self.shape.size_without_text().is_none()
    }
}

impl ResolvedGraph<'_> {
    /// Every node that can be filled gets this size, and its label is wrapped to fit.
    pub fn fill(&mut self, size: Size) -> Result<(), Error> {
        let mut typesetter = Typesetter::new(self.appearance);
        for node in self.nodes.iter_mut().filter(|node| node.can_be_filled()) {
            node.set_label(GivenSize::whole(Some(size)), &mut typesetter)?;
        }
        Ok(())
    }
}

//! Finding the node order in which an element is valid.

use crate::mesh::reader::Reader;
use crate::{Error, Layout, Mesh, NodeOrder, Options, Verdict};

impl Mesh<'_> {
    /// The mesh's own `order` if an element is valid as the mesh reads it, through its node table if it has one.
    /// Otherwise the first known order in which it is valid without a table, or `None`. A wrong order is the commonest
    /// reason why a whole mesh is not valid.
    pub fn find_order(
        &self,
        element: usize,
        options: &Options,
        workspace: &mut [u8],
    ) -> Result<Option<NodeOrder>, Error> {
        let entry = self.entry(element)?;
        let in_use = Some(self.layout).filter(|_| self.has_order_for(entry.kind));
        let known = NodeOrder::ALL.into_iter().filter(|order| order.serves(entry.kind));
        for layout in in_use.into_iter().chain(known.map(|order| Layout { order, node_table: None, ..self.layout })) {
            match Reader::new(&Self { layout }, workspace).verdict(entry, options)? {
                Verdict::Valid => return Ok(Some(layout.order)),
                Verdict::BadInput => return Err(Error::BadInput),
                Verdict::Skipped => return Err(Error::Skipped),
                _ => {}
            }
        }
        Ok(None)
    }
}

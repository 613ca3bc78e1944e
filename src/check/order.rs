//! Finding the node order in which an element is valid.

use crate::element::lagrange::workspace::Workspace;
use crate::{Error, Layout, Mesh, NodeOrder, Options, Verdict};

impl Mesh<'_> {
    /// The first known order in which an element is valid, the mesh's own before the others, or `None`. A wrong order
    /// is the commonest reason why a whole mesh is not valid.
    pub fn find_order(
        &self,
        element: usize,
        options: &Options,
        workspace: &mut [u8],
    ) -> Result<Option<NodeOrder>, Error> {
        let (kind, start) = self.entry(element)?;
        for order in [self.layout.order].into_iter().chain(NodeOrder::ALL).filter(|order| order.serves(kind)) {
            let mesh = Self { layout: Layout { order, node_table: None, ..self.layout } };
            match mesh.verdict_of(kind, start, options, &mut Workspace::new(workspace))? {
                Verdict::Valid => return Ok(Some(order)),
                Verdict::BadInput => return Err(Error::BadInput),
                Verdict::Skipped => return Err(Error::Skipped),
                _ => {}
            }
        }
        Ok(None)
    }
}

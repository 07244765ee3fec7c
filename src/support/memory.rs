//! What a request is going to need in memory, so that a service can bound the sum over all that it runs.
//!
//! A small body can stand for a large drawing, so each stage says how much it is about to make. A job has its thread
//! to itself, which saves handing an account through every reader and layout. Without an account, claims succeed.

use std::cell::RefCell;

use super::error::Error;

#[derive(Clone, Copy)]
#[cfg_attr(
    not(all(feature = "formats", feature = "png")),
    expect(dead_code, reason = "only readers and PNG claim text and pixels")
)]
pub enum Use {
    /// Bytes of the body, unpacked.
    Body,
    /// Bytes of ids and labels that a format repeats.
    RepeatedText,
    /// Bytes of a figure's image or base map that came as a file of its own, unpacked.
    Backdrop,
    Nodes,
    Edges,
    Lines,
    Passes,
    /// Where edges pass rows of labels.
    LabelRowPasses,
    /// The drawings of groups' insides, and the further parts into which their borders cut edges.
    Groups,
    Pieces,
    Ports,
    Points,
    /// Nodes and edges with rare fields, cells of tables, and runs of styled text.
    Extras,
    /// Vertices of a visibility graph, each with its share of a search, and indexed segments of a map's borders.
    Junctions,
    /// Pairs of nodes whose distance a network keeps.
    Terms,
    /// Bytes of the SVG that a PNG is drawn from, and its letters, each of which becomes an outline.
    RasterSource,
    Letters,
    /// The same for a figure's own SVG.
    FigureSource,
    FigureLetters,
    Pixels,
}

impl Use {
    const COUNT: usize = Self::Pixels as usize + 1;

    /// The bytes for one, from request to answer in the most costly method. Measured, and rounded up.
    fn bytes_each(self) -> usize {
        match self {
            Self::Body | Self::RepeatedText => 8,
            Self::Backdrop => BYTES_PER_BYTE_READ,
            Self::Nodes => 1100,
            Self::Edges | Self::Extras | Self::Ports => 1000,
            Self::Lines => 100,
            Self::Terms => 10,
            Self::Passes | Self::Junctions => 200,
            Self::LabelRowPasses => 150,
            Self::Groups => 2000,
            Self::Pieces => 1200,
            Self::Points => 60,
            Self::RasterSource | Self::FigureSource => 50,
            Self::Letters | Self::FigureLetters => 5000,
            Self::Pixels => 9,
        }
    }
}

/// Reading JSON makes its nodes and edges before they are counted, but they are gone or counted afterwards.
const BYTES_PER_BYTE_READ: usize = 24;

/// Asked for a total in bytes, it returns how much is granted now: at least that.
type Grant = Box<dyn FnMut(usize) -> Result<usize, Error>>;

struct Account {
    /// For each `Use`.
    bytes: [usize; Use::COUNT],
    granted: usize,
    grant: Grant,
}

thread_local! {
    static ACCOUNT: RefCell<Option<Account>> = const { RefCell::new(None) };
}

/// What a body of this size needs at first.
pub fn for_body(bytes: usize) -> usize {
    bytes.saturating_mul(BYTES_PER_BYTE_READ)
}

/// Says that the request has at least `count` of something. Claims of one kind do not add up, so `count` must be the
/// total over all components and groups.
pub fn claim(kind: Use, count: usize) -> Result<(), Error> {
    ACCOUNT.with_borrow_mut(|account| {
        let Some(account) = account else { return Ok(()) };
        let booked = &mut account.bytes[kind as usize];
        *booked = count.saturating_mul(kind.bytes_each()).max(*booked);
        let sum = account.bytes.iter().fold(0, |sum, &bytes| usize::saturating_add(sum, bytes));
        let body_bytes = account.bytes[Use::Body as usize] / Use::Body.bytes_each();
        let needed = sum.max(for_body(body_bytes));
        if needed > account.granted {
            account.granted = (account.grant)(needed)?;
        }
        Ok(())
    })
}

/// Runs `work` with its claims going to `grant`.
#[cfg(feature = "server")]
pub fn accounting<T>(grant: Grant, work: impl FnOnce() -> T) -> T {
    /// Closes the account even if the work panics.
    struct Closer;

    impl Drop for Closer {
        fn drop(&mut self) {
            ACCOUNT.set(None);
        }
    }

    ACCOUNT.set(Some(Account { bytes: Default::default(), granted: 0, grant }));
    let _closer = Closer;
    work()
}

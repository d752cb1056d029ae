//! The secret of the process's hashes. Without it, whoever writes a JSON or CSV file cannot choose keys that collide.
//!
//! Nothing shows a hash, and Maps keep their keys in the order in which they came, so no program can learn it.

use std::hash::{BuildHasher, RandomState};
use std::sync::LazyLock;

use foldhash::SharedSeed;
use foldhash::fast::FoldHasher;

struct Secret {
    spreading: Seed,
    first_state: u64,
    shared: SharedSeed,
}

static SECRET: LazyLock<Secret> = LazyLock::new(|| {
    // The standard library has these keys from the operating system.
    let random = RandomState::new();
    let [first, second, first_state, shared] = [0, 1, 2, 3].map(|index: u8| random.hash_one(index));
    Secret { spreading: Seed([first, second]), first_state, shared: SharedSeed::from_u64(shared) }
});

/// What decides the bucket of a digest.
#[derive(Clone, Copy)]
pub struct Seed(pub [u64; 2]);

impl Seed {
    pub fn of_process() -> Self {
        SECRET.spreading
    }
}

/// For a table whose keys come from outside.
#[derive(Clone, Copy, Default)]
pub struct Seeded;

impl BuildHasher for Seeded {
    type Hasher = FoldHasher<'static>;

    #[inline]
    fn build_hasher(&self) -> Self::Hasher {
        let secret = &*SECRET;
        FoldHasher::with_seed(secret.first_state, &secret.shared)
    }
}

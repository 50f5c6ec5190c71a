//! The global allocator. When the system has no more memory the answer is `unknown`, not an abort.
//!
//! mimalloc is much the faster on small blocks. The system's allocator grows a large one without
//! copying it and returns it at once, which halves the peak on large ontologies.

use crate::session;
use mimalloc::MiMalloc;
use std::alloc::{GlobalAlloc, Layout, System};

const SMALL: usize = 1024;

struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

#[inline]
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        session::out_of_memory();
    }
    block
}

// SAFETY: a block's size picks its allocator, and every call is told that size, so a block goes
// back to where it came from. `out_of_memory` ends the process or returns, and does not unwind.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(unsafe {
            if layout.size() <= SMALL { MiMalloc.alloc(layout) } else { System.alloc(layout) }
        })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(unsafe {
            if layout.size() <= SMALL {
                MiMalloc.alloc_zeroed(layout)
            } else {
                System.alloc_zeroed(layout)
            }
        })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        if layout.size().min(size) > SMALL {
            return granted(unsafe { System.realloc(block, layout, size) });
        }
        unsafe {
            let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
            if !moved.is_null() {
                moved.copy_from_nonoverlapping(block, layout.size().min(size));
                self.dealloc(block, layout);
            }
            moved
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe {
            if layout.size() <= SMALL {
                MiMalloc.dealloc(block, layout)
            } else {
                System.dealloc(block, layout)
            }
        }
    }
}

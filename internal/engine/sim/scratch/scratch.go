// Package scratch lends memory that is all taken back at once. A long search
// compiles a kernel every few milliseconds, and collecting that garbage would
// cost half as much again as the compiling.
package scratch

import "unsafe"

// Arena is one goroutine's memory. The zero value is ready, and nil stands for the heap.
type Arena struct {
	words []uint64
	// used counts the words asked for since the last reset, even if they did not fit.
	used int
}

// Reset takes back every slice, and grows a to hold as much as was asked of it.
func (a *Arena) Reset() {
	if a.used > len(a.words) {
		a.words = make([]uint64, a.used+a.used/4)
	}
	a.used = 0
}

// Make returns length zero values, valid until the next reset. T must hold no
// pointers, since the garbage collector would not see them.
func Make[T any](a *Arena, length int) []T {
	values := Reserve[T](a, length)[:length]
	clear(values)
	return values
}

// Reserve is [Make] for an empty slice that is to be appended to.
func Reserve[T any](a *Arena, capacity int) []T {
	if a != nil && capacity > 0 {
		first := a.used
		a.used += (capacity*int(unsafe.Sizeof(*new(T))) + 7) / 8
		if a.used <= len(a.words) {
			return unsafe.Slice((*T)(unsafe.Pointer(&a.words[first])), capacity)[:0]
		}
	}
	return make([]T, 0, capacity)
}

// Package prefetch brings scattered entries of a large table into the
// processor's cache before they are needed.
//
// A pass over millions of gates that looks up each fan-in waits for memory once
// a look-up, because its branches keep the processor from running ahead. A bare
// loop over the same entries has dozens of loads under way at once. So a pass
// fetches for a batch of gates, and then does its work on them. Fetching only
// reads, and cannot change a result.
package prefetch

// Batch is how many items to fetch for at a time: enough for the loads to
// overlap, and few enough to stay in the nearest caches.
const Batch = 256

// Entries loads table[i] for each index. The result is of no use: it is there,
// and the call is not inlined, so that the compiler keeps the loads.
//
//go:noinline
func Entries[Entry ~bool | ~uint8 | ~int32 | ~uint32 | ~uint64, Index ~uint32](table []Entry, indexes []Index) (last Entry) {
	for _, i := range indexes {
		last = table[i]
	}
	return last
}

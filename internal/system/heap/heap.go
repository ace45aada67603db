// Package heap paces the garbage collector, and allocates, for a program whose large data hold few pointers.
package heap

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"unsafe"
)

const (
	// firstSize is what the heap may grow to between collections, however little of it is live.
	firstSize = 20 << 20
	// leastSlack is the least growth between two collections.
	leastSlack = 4 << 20
	// With more pointers than this, memory counts for more than the collector's time.
	manyPointers = 64 << 20
	// goMinimum is the heap below which Go does not collect, at 100 percent.
	goMinimum = 4 << 20
)

// Pace takes over from Go's rule, which lets the heap double. A collection costs only what the
// memory with pointers in it costs, so the heap need only grow by that much. GOGC overrides this.
func Pace() {
	if os.Getenv("GOGC") != "" {
		return
	}
	debug.SetGCPercent(2 * 100 * firstSize / goMinimum)
	go func() {
		// Page faults are a third of a short run. This buffer is freed untouched, and what is made next lands in its huge pages.
		Make[byte](firstSize)
		afterCollection()
		runtime.GC()
	}()
}

func afterCollection() {
	runtime.AddCleanup(new(*byte), func(struct{}) {
		samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}}
		metrics.Read(samples)
		debug.SetGCPercent(percent(samples[0].Value.Uint64(), samples[1].Value.Uint64()))
		afterCollection()
	}, struct{}{})
}

// percent returns how far a heap may grow, given its live bytes and those that hold pointers.
func percent(live, pointers uint64) int {
	pointers = min(pointers, live)
	slack := max(firstSize-min(firstSize, live), leastSlack, live/10, min(pointers, max(manyPointers, pointers/2)))
	return int(100 * slack / max(live, goMinimum))
}

// Make is make for a table that may be large. It asks for huge pages, since the faults on small ones can cost more than filling them.
func Make[T any](length int) []T {
	const large = 4 << 20
	table := make([]T, length)
	if bytes := length * int(unsafe.Sizeof(table[0])); bytes >= large {
		askHugePages(unsafe.Slice((*byte)(unsafe.Pointer(&table[0])), bytes))
	}
	return table
}

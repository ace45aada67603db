//go:build unix

package kernel

import (
	"runtime"
	"unsafe"
)

func cacheType() uint64
func cleanData(first, end, line uintptr)
func invalidateCode(first, end, line uintptr)
func awaitCaches()

// The fields of the cache type register. A line's size is given as the logarithm of its 4-byte words.
const (
	codeLineShift, dataLineShift = 0, 16
	needsNoCleaning              = 1 << 28
	needsNoInvalidating          = 1 << 29
	// macOS keeps the register from programs. These are the steps that its own sys_icache_invalidate takes.
	appleCaches = needsNoCleaning | 4<<codeLineShift
)

// publish makes fresh code visible to the instruction caches of all cores. Linux does so
// when a page first becomes executable, but not again once it has been rewritten.
func publish(code []byte) {
	caches := uint64(appleCaches)
	if runtime.GOOS != "darwin" {
		caches = cacheType()
	}
	first := uintptr(unsafe.Pointer(&code[0]))
	end := first + uintptr(len(code))
	if caches&needsNoCleaning == 0 {
		cleanData(first, end, 4<<(caches>>dataLineShift&15))
	}
	awaitCaches()
	if caches&needsNoInvalidating == 0 {
		invalidateCode(first, end, 4<<(caches>>codeLineShift&15))
		awaitCaches()
	}
}

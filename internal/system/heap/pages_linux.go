package heap

import (
	"syscall"
	"unsafe"
)

func askHugePages(buffer []byte) {
	page := uintptr(syscall.Getpagesize())
	// The call wants the start of a page, and it is only a hint.
	_ = syscall.Madvise(buffer[-uintptr(unsafe.Pointer(&buffer[0]))%page:], syscall.MADV_HUGEPAGE)
}

//go:build (amd64 || arm64) && unix

package kernel

import (
	"fmt"
	"os"
	"unsafe"

	"golang.org/x/sys/unix"
)

//go:noescape
func enter(code, frame, taps, lanes, rows, counters unsafe.Pointer) uint64

func mapPages(size int) ([]byte, error) {
	page := os.Getpagesize()
	pages, err := unix.Mmap(-1, 0, (size+page-1)/page*page, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err != nil {
		return nil, fmt.Errorf("no memory for generated code: %w", err)
	}
	return pages, nil
}

// protectPages makes pages executable or writable, and never both.
func protectPages(pages []byte, executable bool) error {
	access := unix.PROT_READ | unix.PROT_WRITE
	if executable {
		access = unix.PROT_READ | unix.PROT_EXEC
	}
	if err := unix.Mprotect(pages, access); err != nil {
		return fmt.Errorf("the system refuses executable memory: %w", err)
	}
	return nil
}

func unmapPages(pages []byte) {
	// This fails only for pages that mapPages did not return.
	_ = unix.Munmap(pages)
}

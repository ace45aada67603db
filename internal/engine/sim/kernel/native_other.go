//go:build !(amd64 || arm64) || !unix

package kernel

import (
	"errors"
	"unsafe"
)

var errNoNativeCode = errors.New("generated code needs an x86-64 or 64-bit ARM processor and a Unix system")

func mapPages(int) ([]byte, error) { return nil, errNoNativeCode }

func protectPages([]byte, bool) error { return errNoNativeCode }

func unmapPages([]byte) {}

// enter is never reached, since there are no pages to hold code.
func enter(_, _, _, _, _, _ unsafe.Pointer) uint64 { panic(errNoNativeCode) }

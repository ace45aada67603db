package kernel

import (
	"errors"
	"runtime"
	"sync"

	"golang.org/x/sys/cpu"
)

// Target is what runs a kernel.
type Target uint8

// The targets, slowest first.
const (
	Interpreter Target = iota
	NEON
	AVX2
	AVX512
)

// Usable returns the reason why this machine cannot run t, or nil.
func (t Target) Usable() error {
	switch {
	case t == Interpreter:
		return nil
	case t == AVX512 && !cpu.X86.HasAVX512F:
		return errors.New("this processor has no AVX-512")
	case t == AVX2 && !cpu.X86.HasAVX2:
		return errors.New("this processor has no AVX2")
	case t == NEON && runtime.GOARCH != "arm64":
		return errors.New("this is not a 64-bit ARM processor")
	}
	return executableMemory()
}

var executableMemory = sync.OnceValue(func() error {
	pages, err := mapPages(1)
	if err != nil {
		return err
	}
	defer unmapPages(pages)
	return protectPages(pages, true)
})

// Fastest returns the best target that this machine can run.
func Fastest() Target {
	t := AVX512
	for t.Usable() != nil {
		t--
	}
	return t
}

// registers is the number of vector registers. The interpreter's are only
// memory, so it has enough to make moves rare.
func (t Target) registers() place {
	return [...]place{Interpreter: 128, NEON: spareVector, AVX2: 16, AVX512: 32}[t]
}

// passes is the number of runs that cover a vector, on a target whose registers hold a part of it.
func (t Target) passes() int { return [...]int{Interpreter: 1, NEON: 4, AVX2: 2, AVX512: 1}[t] }

// readsFrame reports whether an operation can take an operand straight from a slot.
func (t Target) readsFrame() bool { return t != NEON }

package kernel

import (
	"errors"
	"fmt"
	"unsafe"

	"github.com/lecast/lecast/internal/engine/sim/lut"
)

// Kernel is a compiled network. Many goroutines may run one, each with its own [Workspace].
type Kernel struct {
	*program
	target Target
	// pages holds the machine code, and entries where each way to run it starts.
	pages   []byte
	entries [summed + 1]int
}

// Workspace is the memory that one goroutine reuses from kernel to kernel.
type Workspace struct {
	machine
	code []byte
	// spare is the pages of the last recycled kernel.
	spare []byte
	// expected holds what the checks compare with.
	expected []Vector
}

// Close frees the pages that w holds.
func (w *Workspace) Close() {
	if w.spare != nil {
		unmapPages(w.spare)
		w.spare = nil
	}
}

// Recycle is [Kernel.Close], but keeps the pages for the next kernel.
func (w *Workspace) Recycle(k *Kernel) {
	if k.pages != nil {
		w.Close()
		w.spare, k.pages = k.pages, nil
	}
}

// Close frees the kernel's code.
func (k *Kernel) Close() {
	if k.pages != nil {
		unmapPages(k.pages)
		k.pages = nil
	}
}

// Compile builds and checks a kernel that looks for a word with an alarm. The
// shape must name every input that the network reads. The kernel lasts no longer
// than the network's arena.
func (w *Workspace) Compile(n *lut.Network, shape Shape, target Target) (*Kernel, error) {
	laid := lower(gather(n, schedule(n, shape)), target)
	k := &Kernel{program: allocate(laid, shape, target, target.registers()), target: target}
	if err := w.install(k, untapped, scrambled); err != nil {
		return nil, err
	}
	if err := errors.Join(checkNest(n, laid), w.check(k, laid)); err != nil {
		k.Close()
		return nil, fmt.Errorf("a compiled kernel failed its check, which is a bug in lecast: %w", err)
	}
	return k, nil
}

// install emits k's code for each mode into executable pages.
func (w *Workspace) install(k *Kernel, modes ...tapping) (err error) {
	if k.target == Interpreter {
		return nil
	}
	w.code = w.code[:0]
	for _, mode := range modes {
		k.entries[mode] = len(w.code)
		if k.target != NEON {
			w.code = emitX86(w.code, k.program, k.target, mode)
		} else if w.code, err = emitARM(w.code, k.program, mode); err != nil {
			return err
		}
	}
	if len(w.spare) >= len(w.code) {
		k.pages, w.spare = w.spare, nil
		err = protectPages(k.pages, false)
	} else {
		k.pages, err = mapPages(len(w.code) + len(w.code)/4)
	}
	if err == nil {
		copy(k.pages, w.code)
		err = protectPages(k.pages, true)
	}
	if err != nil {
		k.Close()
		return err
	}
	publish(k.pages[:len(w.code)])
	return nil
}

// prepare sizes m for k.
func (k *Kernel) prepare(m *machine) {
	m.frame = Vectors(m.frame, int(k.places))
	m.frame[k.registers] = Vector{}
	m.counters = append(m.counters[:0], make([]counter, len(k.blocks))...)
}

// run makes one pass over the counters' ranges, and returns the number of vectors with no alarm.
func (k *Kernel) run(m *machine, mode tapping, pass int) uint64 {
	if k.target == Interpreter {
		return k.interpret(m, mode)
	}
	part := func(vectors []Vector) unsafe.Pointer {
		if len(vectors) == 0 {
			return nil
		}
		return unsafe.Pointer(&vectors[0][pass*len(Vector{})/k.target.passes()])
	}
	return enter(unsafe.Pointer(&k.pages[k.entries[mode]]), part(m.frame), part(m.taps), part(m.lanes),
		unsafe.Pointer(unsafe.SliceData(m.rows)), unsafe.Pointer(&m.counters[0]))
}

// Vectors returns count vectors, aligned as generated code needs them. It reuses
// old, which is nil or an earlier result, and leaves the contents unspecified.
func Vectors(old []Vector, count int) []Vector {
	if count <= cap(old) {
		return old[:count]
	}
	room := count + count/4
	words := make([]uint64, (room+1)*len(Vector{}))
	skip := -uintptr(unsafe.Pointer(&words[0])) % vectorBytes / 8
	return unsafe.Slice((*Vector)(unsafe.Pointer(&words[skip])), room)[:count]
}

// Bytes returns roughly the memory that k holds.
func (k *Kernel) Bytes() int {
	bytes := len(k.pages)
	for _, block := range k.blocks {
		bytes += len(block) * int(unsafe.Sizeof(instruction{}))
	}
	return bytes
}

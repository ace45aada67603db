package proof

import (
	"os"
	"slices"
	"unsafe"

	"github.com/lecast/lecast/internal/logic/aig"
)

// ID is a clause's number. The premises count from 1, and the steps follow. Zero stands for a clause that always holds.
type ID uint32

const (
	// Owed marks a number of a prover's own, for a clause that it will justify only if the clause is used.
	Owed ID = 1 << 29
	// drafted marks the number of a step in a [Draft].
	drafted ID = 1 << 30
)

// blockWords is how much of a spool is in memory.
const blockWords = 1 << 18

// spool keeps steps in order. Each is its two lengths, its literals and its hints.
type spool struct {
	folder string
	words  []uint32
	// file has the blocks before words, whose sizes are in bytes. It has no name, so that no crash leaves it behind.
	file  *os.File
	sizes []int64
	// err ends the writing.
	err error
}

// add leaves out the hints that are 0.
func (s *spool) add(clause []aig.Lit, hints []ID) {
	start := len(s.words)
	words := slices.Grow(s.words, 2+len(clause)+len(hints))[:start+2]
	for _, l := range clause {
		words = append(words, uint32(l))
	}
	for _, id := range hints {
		if id != 0 {
			words = append(words, uint32(id))
		}
	}
	words[start], words[start+1] = uint32(len(clause)), uint32(len(words)-start-2-len(clause))
	if s.words = words; len(words) >= blockWords {
		s.spill()
	}
}

func (s *spool) spill() {
	if s.file == nil && s.err == nil {
		s.file, s.err = unnamedFile(s.folder)
	}
	if s.err == nil {
		_, s.err = s.file.Write(bytesOf(s.words))
		s.sizes = append(s.sizes, int64(len(bytesOf(s.words))))
	}
	s.words = s.words[:0]
}

func unnamedFile(folder string) (*os.File, error) {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, err
	}
	file, err := os.CreateTemp(folder, ".draft-")
	if err != nil {
		return nil, err
	}
	return file, os.Remove(file.Name())
}

// bytesOf is the words' own memory. Only this process reads them back, so their byte order does not matter.
func bytesOf(words []uint32) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(words))), 4*len(words))
}

// load reads a spilled block, into a buffer's memory.
func (s *spool) load(buffer []uint32, offset, size int64) []uint32 {
	buffer = slices.Grow(buffer[:0], int(size/4))[:size/4]
	if s.err == nil {
		_, s.err = s.file.ReadAt(bytesOf(buffer), offset)
	}
	if s.err != nil {
		return buffer[:0]
	}
	return buffer
}

// forward yields the blocks in order.
func (s *spool) forward(yield func([]uint32) bool) {
	var block []uint32
	var offset int64
	for _, size := range s.sizes {
		if block, offset = s.load(block, offset, size), offset+size; !yield(block) {
			return
		}
	}
	yield(s.words)
}

// backward yields the last block first.
func (s *spool) backward(yield func([]uint32) bool) {
	var offset int64
	for _, size := range s.sizes {
		offset += size
	}
	var block []uint32
	for i, more := len(s.sizes)-1, yield(s.words); more && i >= 0; i-- {
		offset -= s.sizes[i]
		block = s.load(block, offset, s.sizes[i])
		more = yield(block)
	}
}

// clear drops the steps.
func (s *spool) clear() {
	if s.file != nil {
		s.file.Close()
	}
	s.words, s.file, s.sizes = s.words[:0], nil, nil
}

// firstStep takes the first of a block.
func firstStep(block []uint32) (clause, hints, rest []uint32) {
	lits, all := block[0], block[0]+block[1]
	block = block[2:]
	return block[:lits], block[lits:all], block[all:]
}

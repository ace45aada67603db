package proof

import (
	"cmp"
	"errors"
	"io"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/system/atomicfile"
)

// Writer takes the steps of one derivation. Its first error ends the writing, and [Writer.Store] returns it.
type Writer struct {
	spool
	premises, last ID
}

// NewWriter keeps its steps in a folder, once they are many.
func NewWriter(folder string, premises int) *Writer {
	return &Writer{spool: spool{folder: folder}, premises: ID(premises), last: ID(premises)}
}

// Add records a step, and returns its number.
func (w *Writer) Add(clause []aig.Lit, hints []ID) ID {
	if w.last+1 >= Owed {
		w.fail(errors.New("one part of the proof has over 500 million steps; split the work into more cubes"))
		return 0
	}
	w.add(clause, hints)
	w.last++
	return w.last
}

func (s *spool) fail(err error) { s.err = cmp.Or(s.err, err) }

// Err returns the first error so far.
func (w *Writer) Err() error { return w.err }

// Close drops the steps.
func (w *Writer) Close() { w.clear() }

// Store writes a fragment of the steps that some conclusions need. Going backwards, the first use of a clause to be met is its last.
func (w *Writer) Store(path string, conclusions []ID) error {
	if w.err != nil {
		return w.err
	}
	return atomicfile.Write(path, func(out io.Writer) error {
		if _, err := io.WriteString(out, signature); err != nil {
			return err
		}
		needed := make([]uint64, w.last/64+1)
		need := func(id ID) (isNew bool) {
			word, bit := &needed[id/64], uint64(1)<<(id%64)
			isNew, *word = *word&bit == 0, *word|bit
			return isNew
		}
		for _, id := range conclusions {
			need(id)
		}
		var steps [][]uint32
		var text []byte
		end := w.last + 1
		for block := range w.backward {
			for steps = steps[:0]; len(block) > 0; _, _, block = firstStep(block) {
				steps = append(steps, block)
			}
			end -= ID(len(steps))
			for i := len(steps) - 1; i >= 0; i-- {
				if id := end + ID(i); needed[id/64]>>(id%64)&1 == 0 {
					steps[i] = nil
				} else {
					_, hints, _ := firstStep(steps[i])
					for k, hint := range hints {
						hints[k] = encodeHint(id, ID(hint), w.premises, need(ID(hint)))
					}
				}
			}
			text = appendSteps(text[:0], end, steps)
			if err := writeBlock(out, text); err != nil {
				return err
			}
		}
		return cmp.Or(w.err, writeBlock(out, appendHead(text[:0], w.premises, conclusions)))
	})
}

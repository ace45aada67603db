package proof

import (
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"math/bits"
	"slices"
	"strconv"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/claim"
)

// Linker writes LRAT text, in the variables of a claim.
type Linker struct {
	out  io.Writer
	text []byte
	err  error
	last ID
	// inClause is by literal, and clear between steps.
	inClause     []bool
	clause, kept []aig.Lit
	hints, spent []ID
}

// NewLinker starts after the clauses of a claim.
func NewLinker(out io.Writer, c claim.Claim) *Linker {
	return &Linker{out: out, last: ID(c.Len()), inClause: make([]bool, 2*c.Graph.Nodes())}
}

// Add writes a step without its repeated literals and its hints that are 0. For a clause that always holds, it writes nothing and returns 0.
func (k *Linker) Add(clause []aig.Lit, hints []ID) ID {
	holds := false
	k.kept = k.kept[:0]
	for _, l := range clause {
		if holds = holds || k.inClause[l.Not()]; !k.inClause[l] {
			k.inClause[l], k.kept = true, append(k.kept, l)
		}
	}
	for _, l := range k.kept {
		k.inClause[l] = false
	}
	if holds {
		return 0
	}
	if k.last++; k.last > math.MaxInt32 {
		k.err = cmp.Or(k.err, errors.New("it has more steps than LRAT checkers can number"))
	}
	k.text = appendNumber(k.text, uint32(k.last))
	for _, l := range k.kept {
		if l.Inverted() {
			k.text = append(k.text, '-')
		}
		k.text = appendNumber(k.text, uint32(claim.Number(l.Node().Lit())))
	}
	k.text = append(k.text, "0 "...)
	k.endLine(hints)
	return k.last
}

// Delete says that some clauses are used no more.
func (k *Linker) Delete(ids ...ID) {
	if slices.ContainsFunc(ids, func(id ID) bool { return id != 0 }) {
		k.text = append(appendNumber(k.text, uint32(k.last)), "d "...)
		k.endLine(ids)
	}
}

func (k *Linker) endLine(ids []ID) {
	const enough = 1 << 16 // a reader at the end of a pipe takes it in one go, and the writing goes on meanwhile
	for _, id := range ids {
		if id != 0 {
			k.text = appendNumber(k.text, uint32(id))
		}
	}
	if k.text = append(k.text, "0\n"...); len(k.text) >= enough {
		_ = k.Flush() // the next call returns it again
	}
}

// appendNumber also appends a space. It is most of the work of linking, so it makes eight digits at once, a byte for each.
func appendNumber(text []byte, number uint32) []byte {
	if number >= 1e8 {
		return append(strconv.AppendUint(text, uint64(number), 10), ' ')
	}
	fours := uint64(number/1e4) | uint64(number%1e4)<<32
	hundreds := fours * 10486 >> 20 & 0x0000007f_0000007f
	twos := hundreds | (fours-100*hundreds)<<16
	tens := twos * 103 >> 10 & 0x000f_000f_000f_000f
	digits := tens | (twos-10*tens)<<8
	zeros := min(bits.TrailingZeros64(digits)/8, 7)
	text = binary.LittleEndian.AppendUint64(text, (digits|0x30303030_30303030)>>(8*zeros))
	return append(text[:len(text)-zeros], ' ')
}

// Flush writes what is buffered, and returns the first error so far.
func (k *Linker) Flush() error {
	if k.err == nil {
		_, k.err = k.out.Write(k.text)
	}
	k.text = k.text[:0]
	return k.err
}

// Renaming says what a fragment's variables and premises are in the whole proof.
type Renaming struct {
	// Variables has a literal for each of the fragment's nodes.
	Variables []aig.Lit
	// Premises has the clauses that stand for its first premises, or imply them.
	Premises []ID
	// Assumed has, in the fragment's variables, the literal of each further premise. Every step gains their complements.
	Assumed []aig.Lit
}

// Link writes a fragment's steps, and returns its conclusions.
func (k *Linker) Link(fragment *io.SectionReader, r Renaming) (conclusions []ID, err error) {
	l := linking{Linker: k, Renaming: r, numbering: numbering{before: k.last}}
	hasHead := false
	err = readBlocks(fragment, func(numbers []uint32) error {
		if hasHead {
			return cmp.Or(l.block(numbers), k.err)
		}
		if hasHead = true; len(numbers) == 0 || int(numbers[0]) != len(r.Premises)+len(r.Assumed) {
			return errors.New("it is the proof of another formula")
		}
		for _, id := range numbers[1:] {
			conclusions = append(conclusions, ID(id))
		}
		return nil
	})
	for i, id := range conclusions {
		conclusions[i] = l.premise(id) | l.of(id)
	}
	return conclusions, err
}

// linking is one fragment on its way.
type linking struct {
	*Linker
	Renaming
	numbering
}

// premise returns 0 for one that is assumed, and for a step.
func (l *linking) premise(id ID) ID {
	if int(id-1) >= len(l.Premises) {
		return 0
	}
	return l.Premises[id-1]
}

func (l *linking) block(numbers []uint32) error {
	for id := ID(0); len(numbers) > 0; {
		if len(numbers) < 3 || 3+int(numbers[1])+int(numbers[2]) > len(numbers) {
			return ErrDamaged
		}
		var lits, hints []uint32
		id += ID(numbers[0])
		lits, hints, numbers = firstStep(numbers[1:])
		l.clause, l.hints, l.spent = l.clause[:0], l.hints[:0], l.spent[:0]
		for _, lit := range lits {
			if int(aig.Lit(lit).Node()) >= len(l.Variables) {
				return ErrDamaged
			}
			l.clause = append(l.clause, aig.Lit(lit).Through(l.Variables))
		}
		for _, lit := range l.Assumed {
			l.clause = append(l.clause, lit.Not().Through(l.Variables))
		}
		for _, hint := range hints {
			if hint&isPremise != 0 {
				l.hints = append(l.hints, l.premise(ID(hint>>2)))
			} else if l.hints = append(l.hints, l.of(id-ID(hint>>2))); hint&isLastUse != 0 {
				l.spent = append(l.spent, l.hints[len(l.hints)-1])
			}
		}
		if l.Add(l.clause, l.hints) != 0 {
			l.mark(id)
		}
		l.Delete(l.spent...)
	}
	return nil
}

// numbering gives a fragment's steps their numbers in the whole proof, in under two bits for each.
type numbering struct {
	// written has a bit for each step that is in the proof. ranks has the number before each word's first.
	written []uint64
	ranks   []ID
	before  ID
}

// mark takes the steps in order.
func (n *numbering) mark(id ID) {
	for int(id/64) >= len(n.written) {
		n.written, n.ranks = append(n.written, 0), append(n.ranks, n.before)
	}
	n.written[id/64] |= 1 << (id % 64)
	n.before++
}

// of returns 0 for a step that is not in the proof.
func (n *numbering) of(id ID) ID {
	if int(id/64) >= len(n.written) || n.written[id/64]>>(id%64)&1 == 0 {
		return 0
	}
	return n.ranks[id/64] + ID(bits.OnesCount64(n.written[id/64]<<(63-id%64)))
}

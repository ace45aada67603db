package aig

import (
	"fmt"
	"strings"
)

// Node is the constant, an input or a gate.
type Node uint32

// Lit is a node or its complement, numbered as in AIGER.
type Lit uint32

// The two literals of node 0.
const (
	False Lit = 0
	True  Lit = 1
)

// Const returns True or False.
func Const(value bool) Lit { return False.NotIf(value) }

// Lit returns the node's plain literal.
func (n Node) Lit() Lit { return Lit(n << 1) }

// Node returns the node that l refers to.
func (l Lit) Node() Node { return Node(l >> 1) }

// Inverted reports whether l is the complement of its node.
func (l Lit) Inverted() bool { return l&1 != 0 }

// Not returns the complement of l.
func (l Lit) Not() Lit { return l ^ 1 }

// NotIf returns the complement of l if invert is set, and l otherwise.
func (l Lit) NotIf(invert bool) Lit {
	if invert {
		return l ^ 1
	}
	return l
}

// Through translates l by a table that gives each node's new literal.
func (l Lit) Through(image []Lit) Lit { return image[l>>1] ^ l&1 }

// AllThrough is [Lit.Through] for some literals.
func AllThrough(lits, image []Lit) []Lit {
	translated := make([]Lit, len(lits))
	for i, l := range lits {
		translated[i] = l.Through(image)
	}
	return translated
}

// Bits returns the 64 values of l, given the 64 values of every node.
func (l Lit) Bits(values []uint64) uint64 { return values[l>>1] ^ -uint64(l&1) }

// Word gives a value to each input of a circuit.
type Word []bool

// String writes a 0 or a 1 for each input, the first input first.
func (w Word) String() string {
	var text strings.Builder
	for _, bit := range w {
		text.WriteByte('0' + byte(Const(bit)))
	}
	return text.String()
}

// ParseWord is the inverse of [Word.String].
func ParseWord(text string) (Word, error) {
	word := make(Word, len(text))
	for i := range word {
		if text[i] != '0' && text[i] != '1' {
			return nil, fmt.Errorf("%q is not a string of 0s and 1s", text)
		}
		word[i] = text[i] == '1'
	}
	return word, nil
}

// WordOf spreads a number over n inputs: input i takes bit i.
func WordOf(number uint64, n int) Word {
	word := make(Word, n)
	for i := range word {
		word[i] = number>>i&1 != 0
	}
	return word
}

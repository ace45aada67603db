package miter

import (
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
)

// Reading is what a verdict must say of the user's files, beyond their miter.
type Reading struct {
	Assumptions []Assumption `json:"assumptions"`
	// Undefined has the pairs of which a side can be x or z. Their literals differ
	// exactly where the right side breaks the left's promise, so they are not always its values.
	Undefined []Undefined `json:"undefined,omitempty"`
	// Guessed says that some latch has no partner by name, so that a difference in the miter proves nothing.
	Guessed bool `json:"guessed,omitempty"`
	// Starts has two digits for each cut latch of which both files give the start: the left's value, and what the right's stands for.
	Starts string `json:"starts,omitempty"`
	// Machines has the circuits with their latches uncut, if they have any. A second is the left as synthesis reads it.
	// They are stored beside the reading, which has their digests.
	Machines []*Machine `json:"-"`
	// Low and High have the positions of the left file's tied inputs, which the miter has and does not read.
	Low  []int `json:"tied_low,omitempty"`
	High []int `json:"tied_high,omitempty"`
	// RightTies has the right file's tied inputs, which the miter lacks.
	RightTies []Level `json:"right_ties,omitempty"`
	// Nets has the left's and the right's. They are stored as a table.
	Nets [2]Nets `json:"-"`
	// Pairings are stored as a table.
	Pairings []Pairing `json:"-"`
	// Inputs, unless 0, is how many the files have. The miter then has only those at the positions Kept.
	Inputs int   `json:"inputs,omitempty"`
	Kept   []int `json:"kept,omitempty"`
}

// Level is the value of a named input.
type Level struct {
	Name  string `json:"name"`
	Value bool   `json:"value"`
	// Position is in its own file.
	Position int `json:"position"`
}

// Undefined has literals of the miter's graph that say where the sides of a pair are neither 0 nor 1.
type Undefined struct {
	Pair          int     `json:"pair"`
	LeftUnknown   aig.Lit `json:"left_x_or_z"`
	LeftFloating  aig.Lit `json:"left_z"`
	RightUnknown  aig.Lit `json:"right_x_or_z"`
	RightFloating aig.Lit `json:"right_z"`
	// RightValue is the right's value elsewhere.
	RightValue aig.Lit `json:"right_value"`
}

// Lits returns all its literals.
func (u *Undefined) Lits() []*aig.Lit {
	return []*aig.Lit{&u.LeftUnknown, &u.LeftFloating, &u.RightUnknown, &u.RightFloating, &u.RightValue}
}

// Fits reports whether all that the reading refers to is in a miter.
func (r Reading) Fits(m Miter) bool {
	outside := func(u Undefined) bool {
		return max(u.LeftUnknown, u.LeftFloating, u.RightUnknown, u.RightFloating, u.RightValue).Node() >= m.Graph.End()
	}
	beyond := func(i int) bool { return i < 0 || i >= max(r.Inputs, m.Graph.Inputs()) }
	return !slices.ContainsFunc(r.Undefined, outside) && !slices.ContainsFunc(slices.Concat(r.Low, r.High), beyond) &&
		(r.Inputs == 0 || len(r.Kept) == m.Graph.Inputs() && !slices.ContainsFunc(r.Kept, func(i int) bool { return i < 0 || i >= r.Inputs }))
}

// ShowTies gives the tied inputs their values, in a word that starts with the left file's inputs.
func (r Reading) ShowTies(word aig.Word) {
	for k, position := range slices.Concat(r.Low, r.High) {
		word[position] = k >= len(r.Low)
	}
}

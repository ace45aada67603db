package kind

import (
	"fmt"
	"slices"
)

// Params are the partition stage's, declared as package stages describes.
type Params struct {
	Kind     Name     `key:"kind" default:"maj3" oneof:"{choices}" help:"How the input words are split into cubes."`
	Gates    int      `key:"gates" default:"4" range:"[1,31]" help:"For balanced and unbalanced: how many gates to take from each circuit."`
	Nodes    []uint32 `key:"nodes" help:"For balanced and unbalanced: take these nodes of reduce/gates.parquet instead."`
	Cubes    int64    `key:"cubes" default:"256" range:"[1,4611686018427387904]" help:"For inputs, a power of two, and for intervals: how many cubes."`
	Inputs   []int    `key:"inputs" range:"[0,)" help:"For inputs: fix those at these positions, from 0. By default, those that simplify the miter most."`
	Names    []string `key:"names" help:"For inputs: fix those with these names, of bits or of buses. A DIMACS file's inputs are named by their variable numbers."`
	Table    string   `key:"table" help:"For chunks: the truth table, row 0 first. A chunk's first input is the row's lowest bit, so 00010111 is the majority of three."`
	Groups   [][]int  `key:"groups" range:"[0,)" help:"For xor2, maj3, bent4 and chunks: the input positions of each chunk. By default, all inputs in order."`
	Leftover string   `key:"leftover" default:"parity" oneof:"parity overlap" help:"When the chunk size does not divide the inputs: split on the parity of the rest, or let the last chunk overlap the one before."`
}

// As returns the parameters under another kind, without the lists of the earlier one.
func (p Params) As(name Name) Params {
	p.Kind, p.Nodes, p.Inputs, p.Names, p.Groups = name, nil, nil, nil, nil
	return p
}

// Ignored lists the keys with no default that are set, and that a kind does not read.
func (p Params) Ignored(k Kind) (keys []string) {
	check := func(key string, length int) {
		if length > 0 && !slices.Contains(k.Needs().Keys, key) {
			keys = append(keys, key)
		}
	}
	check("nodes", len(p.Nodes))
	check("inputs", len(p.Inputs))
	check("names", len(p.Names))
	check("table", len(p.Table))
	check("groups", len(p.Groups))
	return keys
}

// Phrase describes the cubes after a solver's name, as in "on inputs [0 1]".
func (p Params) Phrase() string {
	switch {
	case p.Kind == None:
		return "in one piece"
	case p.Kind == Inputs && len(p.Inputs) > 0:
		return fmt.Sprintf("on inputs %v", p.Inputs)
	case len(p.Nodes) > 0:
		return fmt.Sprintf("on gates %v", p.Nodes)
	case len(p.Groups) > 0:
		return fmt.Sprintf("on %s of %v", p.Kind, p.Groups)
	}
	return "on " + string(p.Kind)
}

func distinct[T comparable](what string, list []T) error {
	for i, item := range list {
		if slices.Contains(list[:i], item) {
			return fmt.Errorf("%s has %v twice", what, item)
		}
	}
	return nil
}

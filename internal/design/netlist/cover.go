package netlist

import (
	"math/bits"
	"slices"

	"github.com/lecast/lecast/internal/logic/aig"
)

// Factoring a cover costs up to its rows times the square of its columns, and a
// row must fit a product.
const maxFactoredColumns = 32

// product is a row of a cover: bit 2i stands for column i, and bit 2i+1 for its complement.
type product uint64

// coverBuilder turns sums of products into gates.
type coverBuilder struct {
	graph    *aig.Graph
	columns  []aig.Lit
	products []product
	lits     []aig.Lit
}

// build returns the OR of rows, which has a 0, 1 or - for each column of each row.
func (b *coverBuilder) build(rows []byte, columns []aig.Lit) aig.Lit {
	if len(rows) == len(columns) {
		return b.row(rows, columns)
	}
	if len(columns) > maxFactoredColumns {
		var terms []aig.Lit
		for row := range slices.Chunk(rows, len(columns)) {
			terms = append(terms, b.row(row, columns))
		}
		return b.graph.OrAll(terms...)
	}
	b.columns, b.products = columns, b.products[:0]
	for row := range slices.Chunk(rows, len(columns)) {
		var p product
		for i, entry := range row {
			if entry != '-' {
				p |= 1 << (2*i + int('1'-entry))
			}
		}
		b.products = append(b.products, p)
	}
	return b.factor(b.products)
}

func (b *coverBuilder) row(row []byte, columns []aig.Lit) aig.Lit {
	b.lits = b.lits[:0]
	for i, entry := range row {
		if entry != '-' {
			b.lits = append(b.lits, columns[i].NotIf(entry == '0'))
		}
	}
	return conjoin(b.graph, b.lits)
}

// factor pulls the most frequent literal out of the products that have it, again
// and again. That spares gates, and finds the XORs and multiplexers that a
// flat sum hides. Each level of recursion uses up a literal.
func (b *coverBuilder) factor(products []product) aig.Lit {
	var uses [2 * maxFactoredColumns]int32
	for _, p := range products {
		if p == 0 {
			return aig.True
		}
		for ; p != 0; p &= p - 1 {
			uses[bits.TrailingZeros64(uint64(p))]++
		}
	}
	if len(products) == 0 {
		return aig.False
	}
	used := uses[:2*len(b.columns)]
	best := slices.Index(used, slices.Max(used))
	with := 0
	for i, p := range products {
		if p>>best&1 != 0 {
			products[i] = products[with]
			products[with] = p &^ (1 << best)
			with++
		}
	}
	divisor := b.columns[best/2].NotIf(best%2 != 0)
	return b.graph.Or(b.graph.And(divisor, b.factor(products[:with])), b.factor(products[with:]))
}

package lower

import (
	"slices"

	"github.com/lecast/lecast/internal/design/verilog/fourstate"
	"github.com/lecast/lecast/internal/design/verilog/rtlil"
	"github.com/lecast/lecast/internal/logic/aig"
)

// findMasks finds the ANDs and ORs with which Yosys assigns to a variable select:
// old & ~(ones << at) | (ones & new) << at. No operator of the source becomes a $shift.
func (m *module) findMasks() map[*rtlil.Cell]bool {
	masks := map[*rtlil.Cell]bool{}
	operand := func(c *rtlil.Cell, port, kind string) *rtlil.Cell {
		if s := c.Port(port); len(s) > 0 && m.operatorOf[s[0]] != nil && m.operatorOf[s[0]].Type == kind {
			return m.operatorOf[s[0]]
		}
		return nil
	}
	for _, c := range m.Cells {
		shifted, kept := operand(c, `\B`, "$shift"), operand(c, `\A`, "$and")
		if c.Type != "$or" || kept == nil {
			continue
		}
		if outside := operand(kept, `\B`, "$not"); outside != nil && operand(outside, `\A`, "$shift") != nil {
			masks[c], masks[kept] = true, true
		}
		if shifted == nil {
			continue
		}
		if cut := operand(shifted, `\A`, "$and"); cut != nil && !slices.ContainsFunc(cut.Port(`\A`), func(b rtlil.Bit) bool { return b != rtlil.One }) {
			masks[cut] = true
		}
	}
	return masks
}

// mask is an AND or an OR that lets a z through, since it only moves bits.
func (l *lowering) mask(or bool, a, b fourstate.Bit) fourstate.Bit {
	result, aOpen, bOpen := l.And(a, b), a, b
	if or {
		result, aOpen, bOpen = l.Or(a, b), a.Not(), b.Not()
	}
	if a.Floating != aig.False || b.Floating != aig.False {
		result.Floating = l.G.Or(l.G.And(a.Floating, l.IsOne(bOpen)), l.G.And(b.Floating, l.IsOne(aOpen)))
	}
	return result
}

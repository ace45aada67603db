package fourstate

import "github.com/lecast/lecast/internal/logic/aig"

// number is a word of plain bits. In arithmetic, one unknown bit of an operand
// makes the whole result x, so the operators work on numbers. Unless one says
// otherwise, its operands and its result have one width.
type number []aig.Lit

func (n number) word(unknown aig.Lit) Word {
	w := make(Word, len(n))
	for i, value := range n {
		w[i] = Bit{Value: value, Unknown: unknown}
	}
	return w
}

func (l Logic) flip(n number, cond aig.Lit) number {
	flipped := make(number, len(n))
	for i := range n {
		flipped[i] = l.G.Xor(n[i], cond)
	}
	return flipped
}

func (l Logic) pick(cond aig.Lit, a, b number) number {
	picked := make(number, len(a))
	for i := range a {
		picked[i] = l.G.Mux(cond, a[i], b[i])
	}
	return picked
}

func (l Logic) fullAdder(a, b, c aig.Lit) (sum, carry aig.Lit) {
	half := l.G.Xor(a, b)
	return l.G.Xor(half, c), l.G.Or(l.G.And(a, b), l.G.And(half, c))
}

func (l Logic) add(a, b number, carry aig.Lit) (number, aig.Lit) {
	sum := make(number, len(a))
	for i := range a {
		sum[i], carry = l.fullAdder(a[i], b[i], carry)
	}
	return sum, carry
}

// subtract also says whether a is at least b, unsigned.
func (l Logic) subtract(a, b number) (number, aig.Lit) {
	return l.add(a, l.flip(b, aig.True), aig.True)
}

// negate is -n where cond holds.
func (l Logic) negate(n number, cond aig.Lit) number {
	negated, _ := l.add(l.flip(n, cond), make(number, len(n)), cond)
	return negated
}

// Add is a + b.
func (l Logic) Add(a, b Word) Word {
	sum, _ := l.add(a.values(), b.values(), aig.False)
	return sum.word(l.AnyUnknown(a, b))
}

// Subtract is a - b.
func (l Logic) Subtract(a, b Word) Word {
	difference, _ := l.subtract(a.values(), b.values())
	return difference.word(l.AnyUnknown(a, b))
}

// Less is a < b.
func (l Logic) Less(a, b Word, signed bool) Bit {
	less := aig.False
	for i := range a {
		x, y := a[i].Value, b[i].Value
		if signed && i == len(a)-1 {
			x, y = y, x
		}
		less = l.G.Or(l.G.And(x.Not(), y), l.G.And(less, l.G.Or(x.Not(), y)))
	}
	return Bit{Value: less, Unknown: l.AnyUnknown(a, b)}
}

// Multiply is a * b in some width, for operands of any.
func (l Logic) Multiply(a, b Word, width int, signed bool) Word {
	if len(a) < len(b) {
		a, b = b, a
	}
	return l.multiply(a.Resize(width, signed).values(), b[:min(len(b), width)].values(), signed).word(l.AnyUnknown(a, b))
}

// multiply adds a row for each bit of b, three at a time. That is the tree
// that Yosys synthesises, and a sweep needs the two sides to share their sums.
func (l Logic) multiply(a, b number, signed bool) number {
	width, last := len(a), len(b)-1
	rows := make([]number, len(b))
	for i := range rows {
		rows[i] = make(number, width)
		for j := i; j < width; j++ {
			rows[i][j] = l.G.And(a[j-i].NotIf(signed && i == last), b[i])
		}
	}
	if signed && last >= 0 {
		// The last row is negated: complemented above, and increased by one here.
		rows = append(rows, make(number, width))
		for i := len(rows) - 1; i > 0; i-- {
			rows[i][last] = rows[i-1][last]
		}
		rows[0][last] = b[last]
	}
	for len(rows) > 2 {
		var fewer []number
		for ; len(rows) >= 3; rows = rows[3:] {
			sum, carries := make(number, width), make(number, width+1)
			for j := range sum {
				sum[j], carries[j+1] = l.fullAdder(rows[0][j], rows[1][j], rows[2][j])
			}
			fewer = append(fewer, sum, carries[:width])
		}
		rows = append(fewer, rows...) //nolint:gocritic // the rows that are left over go last
	}
	rows = append(rows, make(number, width), make(number, width))
	product, _ := l.add(rows[0], rows[1], aig.False)
	return product
}

// Divide is a / b and a % b. Both are x where b is 0.
func (l Logic) Divide(a, b Word, signed bool) (quotient, remainder Word) {
	aNegative, bNegative := aig.False, aig.False
	if signed {
		aNegative, bNegative = a[len(a)-1].Value, b[len(b)-1].Value
	}
	rest, divisor := l.negate(a.values(), aNegative), l.negate(b.values(), bNegative)
	digits := make(number, len(a))
	for i := len(a) - 1; i >= 0; i-- {
		fitting := len(a) - i
		less, fits := l.subtract(rest[i:], divisor[:fitting])
		digits[i] = l.G.And(fits, l.G.OrAll(divisor[fitting:]...).Not())
		copy(rest[i:], l.pick(digits[i], less, rest[i:]))
	}
	unknown := l.G.Or(l.AnyUnknown(a, b), l.G.OrAll(b.values()...).Not())
	return l.negate(digits, l.G.Xor(aNegative, bNegative)).word(unknown), l.negate(rest, aNegative).word(unknown)
}

// Power is base ** exponent, in the width of the base.
func (l Logic) Power(base, exponent Word, signedBase, signedExponent bool) Word {
	g, square, bits := l.G, base.values(), exponent.values()
	one := make(number, len(base))
	one[0] = aig.True
	result, unknown := one, l.AnyUnknown(base, exponent)
	for i, bit := range bits {
		if bit != aig.False {
			result = l.pick(bit, l.multiply(result, square, false), result)
		}
		if g.OrAll(bits[i+1:]...) == aig.False {
			break
		}
		square = l.multiply(square, square, false)
	}
	if signedExponent {
		// Only 1 and -1 have a whole inverse, and repeated squaring gives their powers already.
		b, negative := base.values(), bits[len(bits)-1]
		unit := g.Or(g.And(b[0], g.OrAll(b[1:]...).Not()), g.And(aig.Const(signedBase), g.AndAll(b...)))
		result = l.pick(g.And(negative, unit.Not()), make(number, len(b)), result)
		unknown = g.Or(unknown, g.And(negative, g.OrAll(b...).Not()))
	}
	return result.word(unknown)
}

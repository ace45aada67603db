package lut

// maxLeaves is the most variables of a truth table.
const maxLeaves = 10

// truth is a function of up to maxLeaves variables.
type truth [1 << (maxLeaves - 6)]uint64

// columns has the truth table of each variable.
var columns = func() (columns [maxLeaves]truth) {
	for v := range columns {
		for row := range 1 << maxLeaves {
			columns[v][row/64] |= uint64(row>>v&1) << (row % 64)
		}
	}
	return columns
}()

// Column returns the first 64 rows of the truth table of one of six variables.
func Column(v int) uint64 { return columns[v][0] }

// apply sets t to table(a, b, c).
func (t *truth) apply(table Table, a, b, c *truth) {
	for i := range t {
		t[i] = table.Eval(a[i], b[i], c[i])
	}
}

// cofactor sets low and high to t with variable v at 0 and at 1.
func (t *truth) cofactor(v int, low, high *truth) {
	if v >= 6 {
		bit := 1 << (v - 6)
		for i := range t {
			low[i], high[i] = t[i&^bit%len(t)], t[(i|bit)%len(t)]
		}
		return
	}
	shift, column := uint(1)<<v&63, columns[v][0]
	for i, word := range t {
		l, h := word&^column, word&column
		low[i], high[i] = l|l<<shift, h|h>>shift
	}
}

func (t *truth) reads(v int) bool {
	var low, high truth
	t.cofactor(v, &low, &high)
	return low != high
}

package lrat

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

// square has all four clauses over two variables, and so no model.
var square = [][]int32{{1, 2}, {1, -2}, {-1, 2}, {-1, -2}}

const refutation = "5 1 0 1 2 0\n5 d 1 2 0\n6 0 5 3 4 0\n"

func check(ctx context.Context, variables int, formula [][]int32, proof io.Reader) (Stats, error) {
	c := NewChecker(variables)
	for _, clause := range formula {
		c.Assume(clause)
	}
	return c.Check(ctx, proof)
}

func TestFlaws(t *testing.T) {
	for proof, want := range map[string]string{
		refutation: "",
		"5 1 1 0 1 2 4 0\n9 1 -1 0 0\n10 0 5 5 3 4 0\n": "",
		"":                                 "ends before the empty clause",
		"5 1 0 1 2 0\n":                    "ends before the empty clause",
		refutation[:len(refutation)-1]:     "line 3: it is cut off",
		refutation + "7 0 1 0\n":           "line 4: there is no clause 1",
		"5 0 0\n":                          "no conflict",
		"5 1 0 1 0\n":                      "no conflict",
		"5 0 1 2 0\n":                      "hint 1 leaves more than one literal open",
		"5 1 0 1 2 5 0\n":                  "no clause 5",
		"5 1 0 -1 2 0\n":                   "no clause -1",
		"4 1 0 1 2 0\n":                    "not above 4",
		"9 d 1 0\n8 -1 0 3 4 0\n":          "not above 9",
		"3 d 1 0\n":                        "below 4",
		"4 d 1 1 0\n":                      "no clause 1 to delete",
		"5 3 0 0\n":                        "no variable 3",
		"5 1 0 1 2\n":                      "no line of LRAT",
		"5 1 0 1 2 0 0\n":                  "no line of LRAT",
		"5 1 0 01 2 0\n":                   "no line of LRAT",
		"5 1 -0 1 2 0\n":                   "no line of LRAT",
		"5  1 0 1 2 0\n":                   "no line of LRAT",
		"5 1 0 1 2 0 \n":                   "no line of LRAT",
		"5 1 0 4294967297 2 0\n":           "no line of LRAT",
		"5 1 0 18446744073709551617 2 0\n": "no line of LRAT",
		"5 d\n":                            "no line of LRAT",
		"5 d \n":                           "no line of LRAT",
		"5 0\n":                            "no line of LRAT",
		"\n":                               "no line of LRAT",
	} {
		_, err := check(t.Context(), 2, square, iotest.OneByteReader(strings.NewReader(proof)))
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %q", proof, err, want)
		}
	}
}

func TestHoldsOnlyWhatIsNotDeleted(t *testing.T) {
	const steps = 100_000
	var proof bytes.Buffer
	fmt.Fprintf(&proof, "5 1 0 %s2 0\n", strings.Repeat("1 ", 1<<18))
	for n := 6; n < steps; n++ {
		fmt.Fprintf(&proof, "%d 1 0 %d 0\n%[1]d d %d 0\n", n, n-1)
	}
	fmt.Fprintf(&proof, "%d 0 %d 3 4 0\n", steps, steps-1)
	size := int64(proof.Len())
	if stats, err := check(t.Context(), 2, square, &proof); err != nil || stats != (Stats{Steps: steps - 4, Bytes: size, Live: 6}) {
		t.Error(stats, err)
	}
}

// FuzzCheck takes any formula over four variables, and accepts a proof only if that has no model.
func FuzzCheck(f *testing.F) {
	f.Add([]byte{0x03, 0x21, 0x12, 0x30}, refutation)
	f.Add([]byte{0x03, 0x21, 0x12, 0x34}, refutation)
	f.Add([]byte{0x01, 0x10}, "3 0 1 2 0\n")
	f.Fuzz(func(t *testing.T, clauses []byte, proof string) {
		// A byte has the positive literals of a clause in its low half, and the negative ones above.
		formula := make([][]int32, len(clauses))
		for i, clause := range clauses {
			for bit := range int32(8) {
				if clause>>bit&1 != 0 {
					formula[i] = append(formula[i], (bit%4+1)*(1-bit/4*2))
				}
			}
		}
		if _, err := check(t.Context(), 4, formula, strings.NewReader(proof)); err != nil {
			return
		}
		for word := range byte(16) {
			if !slices.ContainsFunc(clauses, func(clause byte) bool { return clause&(word|^word<<4) == 0 }) {
				t.Fatalf("%v has the model %04b, and %q refutes it", formula, word, proof)
			}
		}
	})
}

package ports

import (
	"fmt"
	"strings"
	"testing"
)

func TestMatching(t *testing.T) {
	for _, test := range []struct {
		matching          Matching
		left, right, want string
	}{
		{Auto, "a,b,c", "c,a,b", `[1 2 0] [inputs are matched by name, and the files have "a", "c", "b" at different positions]`},
		{"", "a,b", "a,b", "[0 1] []"},
		{Auto, ",", ",", "[0 1] [inputs are matched by order, since neither file names them]"},
		{Auto, "a,b", ",", "the right file does not name them"},
		{Auto, "a,b", "p,q", "no name in common"},
		{Auto, "a,b,c", "a,,q", "[0 1 2] [inputs are matched by order"},
		{Auto, "a,a,b", "a,a,b", "[0 1 2] [inputs are matched by order"},
		{Auto, "a,b", "b,c", "only in L: \"a\"\n  only in R: \"c\"\nRename them, or pass --ports order"},
		{Auto, "a,b,", "b,a,", "input 2 of L has no name"},
		{Auto, "a,b", ",a", "--ports"},
		{Auto, "a,a,b", "a,b,a", `L has two inputs named "a"`},
		{Auto, "a,a", "a,b", "--ports"},
		{Auto, "a,b", "a,b,c", "L has 2 inputs and R has 3"},
		{Auto, "a,b", "B,A", `[1 0] [inputs are matched by name, although "B", "A" differ in letter case`},
		{Auto, "a,A,b", "B,A,a", "[2 1 0]"},
		{Auto, "a,b,c", "B,A,q", "--ports"},
		{Auto, "ab,AB", "aB,Ab", "[0 1] [inputs are matched by order"},
		{ByName, "a,b", "b,a", "[1 0] []"},
		{ByName, "a,b", "p,q", "--ports order"},
		{ByName, ",", ",", "has no name"},
		{ByOrder, "a,b", "p,q", "[0 1] []"},
		{ByOrder, "a,b", "b,a", `[0 1] [inputs are matched by order, as asked, although the files have "a", "b" at different positions]`},
		{ByOrder, "a", "a,b", "L has 1 input and R has 2"},
	} {
		m, err := test.matching.match(inputPorts, portList{"L", strings.Split(test.left, ",")}, portList{"R", strings.Split(test.right, ",")})
		if got := fmt.Sprint(m.positions, m.notices, err); !strings.Contains(got, test.want) {
			t.Errorf("%s, %s against %s: got %q, want %q", test.matching, test.left, test.right, got, test.want)
		}
	}
}

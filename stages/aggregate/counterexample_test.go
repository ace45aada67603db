package aggregate

import (
	"fmt"
	"testing"

	"github.com/lecast/lecast/internal/logic/aig"
	"github.com/lecast/lecast/internal/logic/miter"
)

func TestBusesAreGrouped(t *testing.T) {
	var ports []miter.Port
	for _, name := range []string{"a[1]", "clk", "a[0]", "a[2]", "a[3]", "a[4]", "", "b<5>", "b<4>", "gap[0]", "gap[2]", "one[0]"} {
		ports = append(ports, miter.Port{Name: name})
	}
	word, _ := aig.ParseWord("110001110101")
	want := "[{a 0x12} {clk 1} {i6 1} {b[5:4] 0x2} {gap[0] 1} {gap[2] 0} {one[0] 1}]"
	if got := fmt.Sprint(signals(ports, word)); got != want {
		t.Fatalf("got  %s\nwant %s", got, want)
	}
}

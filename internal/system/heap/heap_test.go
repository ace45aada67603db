package heap

import "testing"

func TestTheHeapGrowsByWhatACollectionCosts(t *testing.T) {
	const mb = 1 << 20
	for _, c := range []struct {
		live, pointers uint64
		want           int
	}{
		{0, 0, 500},
		{10 * mb, mb, 100},
		{1000 * mb, mb, 10},
		{60 * mb, 60 * mb, 100},
		{1000 * mb, 1000 * mb, 50},
	} {
		if got := percent(c.live, c.pointers); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}

package units_test

import (
	"testing"
	"time"

	"github.com/lecast/lecast/internal/system/units"
)

func TestParseDuration(t *testing.T) {
	for text, want := range map[string]time.Duration{"0": 0, "1m30s": 90 * time.Second, "3d": 72 * time.Hour, "1.5d": 36 * time.Hour, "1d12h": 36 * time.Hour} {
		if got, err := units.ParseDuration(text); got != want || err != nil {
			t.Errorf("%s is %s (%v), want %s", text, got, err, want)
		}
	}
	for _, text := range []string{"", "90", "d", "-1s", "-1d", "1d-1h", "2h1d", "1d1d", "1days", "200000d"} {
		if got, err := units.ParseDuration(text); err == nil {
			t.Errorf("%q is read as %s", text, got)
		}
	}
}

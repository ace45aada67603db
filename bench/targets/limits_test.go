package targets

import (
	"testing"

	"github.com/lecast/lecast/internal/testkit"
	"github.com/lecast/lecast/internal/testkit/drive"
)

// BenchmarkOversized gives how long each input takes, as a share of its --timeout.
func BenchmarkOversized(b *testing.B) {
	const seconds = 5
	testkit.Tool(b, "yosys")
	for _, input := range drive.OversizedInputs() {
		b.Run(input.Name, func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(input.Run(b, seconds).Wall.Seconds()/seconds, "x-timeout")
			}
		})
	}
}

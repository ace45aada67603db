// Package targets measures the built binary against the pipeline's own targets.
package targets

import (
	"testing"

	"github.com/lecast/lecast/internal/testkit/drive"
)

func TestMain(m *testing.M) { drive.Main(m) }

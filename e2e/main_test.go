// Package e2e tests the built binary, as a user would run it.
package e2e

import (
	"testing"

	"github.com/lecast/lecast/internal/testkit/drive"
)

func TestMain(m *testing.M) { drive.Main(m) }

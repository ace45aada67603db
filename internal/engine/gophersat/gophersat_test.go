package gophersat

import (
	"os"
	"strings"
	"testing"
)

func TestGophersatVersionIsThatOfTheBuild(t *testing.T) {
	modules, err := os.ReadFile("../../../go.mod")
	if err != nil || !strings.Contains(string(modules), "/gophersat "+version+"\n") {
		t.Errorf("go.mod does not require gophersat %s (%v)", version, err)
	}
}

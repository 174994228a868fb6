package permuto_test

import (
	"encoding/json"
	"testing"

	"github.com/permuto-solver/permuto"
)

func TestNumberIsAJSONString(t *testing.T) {
	for text, want := range map[string]string{
		`"0"`: `"0"`, `"3627.0"`: `"3627"`, `"4.18220931517e+167731"`: `"4.18220931517e+167731"`, `"0.1234567890123456"`: `"0.123456789012346"`,
	} {
		var n permuto.Number
		if err := json.Unmarshal([]byte(text), &n); err != nil {
			t.Fatal(err)
		}
		if got, err := json.Marshal(n); err != nil || string(got) != want {
			t.Errorf("%s became %s (%v), want %s", text, got, err, want)
		}
	}
	for _, text := range []string{"", "-1", "Inf", "1,5"} {
		if err := new(permuto.Number).UnmarshalText([]byte(text)); err == nil {
			t.Errorf("%q was taken for a number", text)
		}
	}
}

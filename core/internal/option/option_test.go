package option_test

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"

	"saltus/core/internal/option"
)

var (
	order  = option.Of[int]{Name: "maxOrder", Default: 16, Min: 1, Max: 64}
	window = option.Of[string]{Name: "window", Choices: []string{"hann", "box"}}
	values = option.Of[[]float64]{Name: "values", Max: 2}
	under  = option.Of[[]string]{Name: "under"}
	near   = option.Of[map[string]float64]{Name: "near"}
)

func decoded(t *testing.T, text string) (v option.Values) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &v); err != nil {
		t.Fatal(err)
	}
	return v
}

func TestJSONIsReadByEachOptionsType(t *testing.T) {
	v := decoded(t, `{"maxOrder": 4, "window": null, "values": [1, 2.5], "under": [], "near": {"x": 1}}`)
	_, windowed := window.Given(v)
	_, listed := under.Given(v)
	if order.In(v) != 4 || windowed || !listed || !reflect.DeepEqual(values.In(v), []float64{1, 2.5}) || near.In(v)["x"] != 1 {
		t.Errorf("got %v", v)
	}
	if got := order.In(nil); got != 16 {
		t.Errorf("the default is %d", got)
	}
}

func TestARefusalNamesTheOptionAndTheCause(t *testing.T) {
	for _, c := range []struct {
		option     option.Any
		json, want string
	}{
		{order, `{"maxOrder": 65}`, "max-order is 65, but must be between 1 and 64"},
		{order, `{"maxOrder": 1.5}`, `"maxOrder" cannot be the number 1.5`},
		{order, `{"maxOrder": "2"}`, `"maxOrder" cannot be the string`},
		{window, `{"window": "x"}`, `no window "x". Choose from box, hann`},
		{values, `{"values": [1, 2, 3]}`, "at most 2 finite numbers"},
		{values, `{"values": [1, null]}`, `"values" cannot be the array`},
	} {
		if err := c.option.Check(decoded(t, c.json)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v", c.json, err)
		}
	}
}

func TestWithLeavesTheOriginal(t *testing.T) {
	v := option.Values{}.With(order.Is(2))
	if w := v.With(order.Is(3), window.Is("box")); order.In(v) != 2 || order.In(w) != 3 || !reflect.DeepEqual(w.Foreign(order), []string{"window"}) {
		t.Errorf("got %v and %v", v, w)
	}
}

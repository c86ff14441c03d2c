package main

import (
	"strings"
	"testing"
)

func TestConvertGoesToTheOtherLanguage(t *testing.T) {
	ode := succeed(t, dosed, "convert - --set d=3").stdout
	back := succeed(t, ode, "convert -").stdout
	if !strings.Contains(ode, "par d=3\n") || !strings.Contains(back, "every 1: x -> x + d\n") {
		t.Errorf("got\n%s\nand back\n%s", ode, back)
	}
	if same := succeed(t, dosed, "convert - --to saltus").stdout; same != dosed {
		t.Errorf("got %q, want the text as it was", same)
	}
	if set := succeed(t, ode, "convert - --set D=7").stdout; !strings.Contains(set, "d = 7\n") {
		t.Errorf("--set is lost in\n%s", set)
	}
}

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
	if out := saltus(t, ode, "convert", "-", "--set", "d=1"); out.code != exitBadInput {
		t.Errorf("--set would be lost, but the exit code is %d", out.code)
	}
}

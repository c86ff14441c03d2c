package main

import (
	"bytes"
	"compress/flate"
	"encoding/base64"
	"io"
	"slices"
	"strings"
	"testing"
)

const pelts = "Pelts\rJahr;=1+1 <b>;Lynx (Tsd.);HARE\r1902;x;9,8;70,2\r1900;y;4;30\r1901;z;NA;47,2\r"

func TestDataPrintsTheCleanTable(t *testing.T) {
	out := succeed(t, pelts, "data lynx-hare --data - --format csv")
	if want := "t,hare,lynx\n0,30,4\n1,47.2,\n2,70.2,9.8\n"; out.stdout != want || !strings.Contains(out.stderr, "t = 0 is 1900") {
		t.Errorf("got %q and %q, want %q and the moment that is t = 0", out.stdout, out.stderr, want)
	}
	if own := fromCSV(t, "", "data lynx-hare"); len(own) != 22 || !slices.Equal(own[21], []string{"20", "24.7", "8.6"}) {
		t.Errorf("the model's own table is %v", own)
	}
}

func TestFiguresShowData(t *testing.T) {
	var packed bytes.Buffer
	w, _ := flate.NewWriter(&packed, flate.BestCompression)
	if _, err := io.WriteString(w, pelts); err != nil || w.Close() != nil {
		t.Fatal("the table cannot be packed")
	}
	const series = "run lynx-hare --view series --format svg --data "
	drawn := succeed(t, pelts, series+"-").stdout
	if strings.Contains(drawn, "<b>") || !strings.Contains(drawn, "&lt;b&gt;") {
		t.Error("the header is not text in the figure's note")
	}
	data := base64.RawURLEncoding.EncodeToString(packed.Bytes())
	if succeed(t, "", series+data).stdout != drawn {
		t.Error("a table packed as in a link gives another figure")
	}
	if rows := strings.Fields(succeed(t, pelts, "run lynx-hare --view series --format data --data -").stdout); !strings.HasPrefix(rows[len(rows)-1], "2,") {
		t.Errorf("the run ends with %s, and not with the data at t = 2", rows[len(rows)-1])
	}
	const link = "figure #model=lynx-hare&view=series&until=2&data="
	with, without := succeed(t, "", link+data).stdout, succeed(t, "", link+"none").stdout
	if with == without || with == succeed(t, "", link+"lynx-hare").stdout {
		t.Error("the link's data are not drawn")
	}
	if out := saltus(t, "t;hare\n0;1,234", strings.Fields(series+"-")...); out.code == exitOK || !strings.Contains(out.stderr, "line 2") {
		t.Errorf("an ambiguous table gives exit %d and %q", out.code, out.stderr)
	}
}

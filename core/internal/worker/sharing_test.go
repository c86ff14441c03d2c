package worker_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"testing"

	"saltus/core/internal/catalog"
	"saltus/core/internal/worker"
)

func TestAnEnsembleInPartsIsTheWholeOne(t *testing.T) {
	const request = `"request": {"study": "ensemble", "paths": 1100, "until": 2, "source": "x' = x^2; every 0.5: x -> uniform(0, 1)*x; x(0) = 1.5"}`
	fresh := func() *worker.Worker { return worker.New(catalog.Studies(), catalog.Views(), nil) }
	whole := finish(t, fresh(), `"json": true, `+request)
	var bundle []byte
	// The last paths are left for the worker that joins the parts.
	for _, ends := range [][2]int{{0, 3}, {3, 50}, {50, 1010}, {1010, 1077}} {
		part := finish(t, fresh(), fmt.Sprintf(`"share": {"raw": true, "from": %d, "to": %d}, %s`, ends[0], ends[1], request))
		bundle = append(binary.LittleEndian.AppendUint32(bundle, uint32(len(part))), part...)
	}
	joined := ask(t, fresh(), "advance", `{"slice": 600000, "json": true, `+request+`}`, bundle).Bytes
	if !bytes.Equal(joined, whole) || !bytes.Contains(whole, []byte("blowup")) {
		t.Errorf("got %.900s\nwant %.900s", joined, whole)
	}
}

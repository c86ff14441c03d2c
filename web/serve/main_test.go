package main

import (
	"net/http"
	"net/http/httptest"
	"testing"
	"testing/fstest"
)

func TestUnknownAddressesGetTheSitesOwnPage(t *testing.T) {
	handler := site(fstest.MapFS{"index.html": {Data: []byte("home")}, "404.html": {Data: []byte("lost")}})
	for path, want := range map[string]struct {
		code int
		body string
	}{
		"/":               {http.StatusOK, "home"},
		"/%23v=1&model=a": {http.StatusNotFound, "lost"},
	} {
		response := httptest.NewRecorder()
		handler.ServeHTTP(response, httptest.NewRequestWithContext(t.Context(), http.MethodGet, path, nil))
		if response.Code != want.code || response.Body.String() != want.body {
			t.Errorf("%s: got %d %q, want %v", path, response.Code, response.Body, want)
		}
	}
}

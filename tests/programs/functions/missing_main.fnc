int start() { return 0; } // error: missing-main

from mez_server.lsp import main

main()

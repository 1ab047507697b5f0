from mez_server.dap import main

main()

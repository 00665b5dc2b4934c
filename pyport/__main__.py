from pyport.cli.main import main

main()

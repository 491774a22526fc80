foreach name : ['change_cell', 'listen', 'receive', 'test_host']
  executable(name, name + '.c', dependencies: pwsrx)
endforeach

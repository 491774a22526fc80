project('pwsrx-examples', 'c')

pwsrx = dependency('pwsrx', version: '>= 1.2')

foreach name : ['cbm', 'demo', 'minimal', 'restart']
  executable(name, name + '.c', dependencies: pwsrx)
endforeach

subdir('tutorial')

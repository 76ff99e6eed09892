import 'hightable/worker'

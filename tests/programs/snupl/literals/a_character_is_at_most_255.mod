'ÿ' 'Ā' //~ error invalid-token
